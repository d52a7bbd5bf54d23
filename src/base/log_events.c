/* Registers the events once for each initialisation of PETSc, which forgets them when it is finalised. */
#include "base/log_events.h"

#include <petscsys.h>
#include <stdbool.h>

static PetscLogEvent events[EVENT_COUNT];
static bool registered;

static PetscErrorCode forget_events(void) {
    registered = false;
    return (PetscErrorCode)0;
}

void log_register_events(void) {
    static const char *const NAMES[EVENT_COUNT] = {
        "BowSetUp",       "BowDeferred",   "BowBoundaries", "BowFluxes",     "BowSweep",
        "BowUpdate",      "BowCollisions", "BowWalls",      "BowCorrection", "BowGroups",
        "BowDiagnostics", "BowOutput",     "BowCheckpoint"};
    PetscClassId owner = 0;
    if (registered || PetscClassIdRegister("Bowshock", &owner) != 0)
        return;
    for (int event = 0; event < EVENT_COUNT; event++)
        if (PetscLogEventRegister(NAMES[event], owner, &events[event]) != 0)
            return;
    registered = PetscRegisterFinalize(forget_events) == 0;
}

void log_begin(LogEvent event) {
    if (registered)
        (void)PetscLogEventBegin(events[event], 0, 0, 0, 0);
}

void log_end(LogEvent event) {
    if (registered)
        (void)PetscLogEventEnd(events[event], 0, 0, 0, 0);
}
