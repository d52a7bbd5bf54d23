/* Gives the transport its Scattering, if some wall has lobes, and keeps the faces' part of it up to date. */
#pragma once

#include "transport/walls/wall_model_table.h"

/* After each face has its model and its geometry. */
Status scattering_init(Walls *walls, WallNeeds needs, const GasState *stream);
/* After the Maxwellian of a face with lobes has changed. */
void scattering_follow_temperature(Walls *walls, int face);
/* What a wall face takes, at most. */
size_t scattering_face_bytes(const Unknowns *unknowns);
