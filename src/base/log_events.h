/* The solver's phases, as PETSc's -log_view lists them. */
#pragma once

typedef enum {
    EVENT_SET_UP,
    EVENT_DEFERRED_UPDATE,
    EVENT_BOUNDARIES,
    EVENT_FLUXES,
    EVENT_SWEEP,
    EVENT_UPDATE,
    EVENT_COLLISIONS,
    EVENT_WALLS,
    EVENT_CORRECTION,
    EVENT_GROUPS,
    EVENT_DIAGNOSTICS,
    EVENT_OUTPUT,
    EVENT_CHECKPOINT,
    EVENT_COUNT
} LogEvent;

/* Call after each initialisation of PETSc. Until then, beginning and ending an event does nothing. */
void log_register_events(void);
void log_begin(LogEvent event);
void log_end(LogEvent event);
