/* The walls of one rank, as the solvers see them. Each face returns exactly the mass that arrives, in the way
 * that its WallModel says. */
#pragma once

#include "transport/walls/wall_face.h"

/* Allocates in the transport's arena. `properties` are those of wall_places.h, and must outlive the walls. */
Status walls_init(Walls *walls, Transport *transport, const WallProperties *properties,
                  const GasState *stream);
/* Gives each face the temperature of its properties, which walls need before they can emit. */
void walls_set_own_temperatures(Walls *walls);
/* Also refits the face's Maxwellian. What the face emits is right again only after walls_update. */
void walls_set_temperature(Walls *walls, int face, double temperature);

/* From what arrives at each face, sets the temperatures of radiating faces, what each face emits in the next
 * pass, and its loads. */
void walls_emit(Walls *walls);
/* Sets each face's `arriving` from the blocks of `f`, as they will be after its deferred update. Where walls
 * reflect, also leaves the values in the transport's `reflected`. */
void walls_sum_arrivals(Walls *walls, const Distribution *f, const DeferredUpdate *deferred);
/* That, and then walls_emit. */
void walls_update(Walls *walls, const Distribution *f, const DeferredUpdate *deferred);
/* Sets only the loads of a face, and the fluxes that it would emit. */
void walls_measure_face(Walls *walls, int face);

/* For a solver that iterates on the arriving mass. The first serves a start, where nothing else is known of
 * what arrives: each face returns that mass with its Maxwellian. */
void walls_emit_diffusely(Walls *walls);
/* Scales all species alike. To change them one by one, set the face's `species->arriving`. */
void walls_scale_arrivals(Walls *walls, int face, double factor);
