/* What the gas does to the walls: the results on each face, and their totals. */
#pragma once

typedef enum { MODE_TRANSLATIONAL, MODE_ROTATIONAL, MODE_VIBRATIONAL, ENERGY_MODES } EnergyMode;

/* One wall face, in SI units and the mesh's frame. */
typedef struct {
    int patch, cell[3]; /* its patch in the mesh, and the cell behind it */
    int piece;          /* among the mesh's cut wall pieces, or -1 */
    double centre[3];
    double normal[3]; /* into the gas */
    double area;      /* as computed, without mirror images; the whole ring in an axisymmetric mesh */
    double pressure, shear, shear_stress[3];
    double heat_flux, mode_heat_flux[ENERGY_MODES]; /* into the wall, in its own frame */
    double chemical_heat_flux; /* of the atoms that recombine; heat_flux is this and the modes' together */
    double temperature;
} SurfaceFace;

/* The force of the gas on a unit of the face's area. */
static inline void surface_traction(const SurfaceFace *face, double traction[3]) {
    for (int d = 0; d < 3; d++)
        traction[d] = face->shear_stress[d] - face->pressure * face->normal[d];
}

/* For the whole body, or the whole of one of its parts. */
typedef struct {
    double force[3], moment[3]; /* in the mesh's frame; the moment is about the reference point */
    double drag, lift, side_force;
    double heat_load, peak_heat_flux, peak_shear;
    double wetted_area;
} Loads;
