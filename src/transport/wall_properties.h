#pragma once

typedef struct {
    double temperature; /* with an emissivity, only the first guess, and 0 if the case gives none */
    double speed;       /* plates slide along y */
    double accommodation, accommodation_rotational, accommodation_vibrational;
    double emissivity; /* above 0, each face takes its radiative-equilibrium temperature */
} WallProperties;
