/* The Jacobian of a second-order Navier-Stokes scheme around a flow's moments: it maps a change of each
 * cell's state to the change in the cell's net loss of mass, momentum, energy and each species. */
#pragma once

#include "solver/flow/flow.h"
#include "solver/steady/macro_species.h"

/* One cell's side of a face. Its value there is the MUSCL reconstruction, with the limiter frozen in the
 * weights:
 *
 *     q + behind_weight (q - q_behind) + ahead_weight (q_ahead - q). */
typedef struct {
    int ghosted, cell; /* its two indices; `cell` is -1 in the halo */
    int behind, ahead; /* ghosted indices, away from the face and across it; its own where there is no gas */
    double width;      /* of the cell, across the face */
    double behind_weight, ahead_weight;
    HalfFlux flux;
} MacroSide;

typedef struct {
    MacroSide side[2]; /* a boundary face has only the first */
    int boundary;      /* its index among the boundary faces, or -1 */
    int direction;     /* of a face between two cells */
    double area[3];    /* out of the first side */
} MacroFace;

typedef struct {
    double inertia;          /* volume over the pseudo-time step */
    double area;             /* of its smallest section, which scales its equations */
    double exchange[2];      /* mass times the rate at which rotation, and vibration, follow T_tr */
    double heat_capacity[2]; /* of those modes, over R */
    double hoop;             /* axisymmetric: the viscous force on a ring that widens at unit speed */
} MacroCell;

enum { MACRO_MOST_UNKNOWNS = MACRO_VARIABLES + GAS_MAX_SPECIES - 1 };

typedef struct {
    const Flow *flow;
    int size;                      /* unknowns in a cell: the flow's, then the mass fractions */
    int flow_size;                 /* the flow's */
    int variable[MACRO_VARIABLES]; /* which those are */
    int species;                   /* 0 for a pure gas */
    int carrier;                   /* the species that is no unknown, but what the others leave */
    bool separate_modes;           /* rotation and vibration are unknowns, and do not just follow T_tr */
    Macro *state;                  /* [ghosted] */
    double *viscosity;             /* [ghosted], over the distribution's unit of density */
    MacroCell *cells;
    int face_count;
    MacroFace *faces;
    MacroMixture *mixtures;                       /* [ghosted], with species */
    SourceSlopes *slopes;                         /* [cell][species] */
    MPI_Datatype unit, change_unit, mixture_unit; /* a Macro, a MacroChange and a MacroMixture */
} MacroOperator;

/* mu / (rho sqrt(R T)), which is the mean free path to within a factor near 1. */
static inline double macro_mean_free_path(const MacroOperator *jacobian, int ghosted) {
    const double *q = jacobian->state[ghosted].of;
    return jacobian->viscosity[ghosted] / (q[MACRO_DENSITY] * sqrt(q[MACRO_THETA]));
}

static inline double macro_reconstruct(const MacroSide *side, double behind, double middle, double ahead) {
    return middle + side->behind_weight * (middle - behind) + side->ahead_weight * (ahead - middle);
}

static inline Macro macro_at_face(const MacroSide *side, const Macro *behind, const Macro *middle,
                                  const Macro *ahead) {
    Macro value;
    for (int k = 0; k < CONSERVED_SLOTS; k++)
        value.of[k] = macro_reconstruct(side, behind->of[k], middle->of[k], ahead->of[k]);
    return value;
}

/* Starts from a zeroed object, which macro_operator_release takes in any state. */
Status macro_operator_init(MacroOperator *jacobian, const Flow *flow, Arena *arena);
void macro_operator_release(MacroOperator *jacobian);

/* The change in what a side's cell loses through the face, less what a boundary returns. */
void macro_side_loss(const MacroOperator *jacobian, const MacroFace *face, int side,
                     const MacroChange *at_face, const MacroChange *in_cell, MacroLoss *loss);
/* The change in the terms that stay within a cell. */
void macro_cell_loss(const MacroOperator *jacobian, int cell, const MacroChange *change, MacroLoss *loss);
/* Collective. `changes` is [ghosted], whose halo this fills; `losses` is [cell]. */
Status macro_operator_apply(const MacroOperator *jacobian, MacroChange *changes, MacroLoss *losses);
