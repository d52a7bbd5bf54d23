/* The interface of a collision model, and what all models share. Each model is one file of this folder, and
 * model_table.c lists them. */
#pragma once

#include "collision/unknowns.h"
#include "gas/mixture.h"
#include "velocity/deferred_update.h"
#include "velocity/gaussian_fit.h"

typedef struct CollisionModel CollisionModel;

/* What a CellState leaves out of a mixture, by species. */
typedef struct {
    double fractions[GAS_MAX_SPECIES]; /* of the mass */
    double drifts[GAS_MAX_SPECIES][3]; /* u_s - u */
} SpeciesState;

/* One species' term of a mixture's target. */
typedef struct {
    double fraction, drift[3]; /* of the target's mass, and from its velocity */
    Gaussian gaussian;         /* of unit mass */
    InternalState internal;    /* for a unit of this species' mass */
} SpeciesTarget;

/* A model at work on one phase space. */
typedef struct {
    const CollisionModel *model;
    const Gas *gas; /* of a mixture, only an estimate */
    const Unknowns *unknowns;
    const PhaseSpace *phase;
    double density_unit; /* kg/m^3 */
    double *amplitudes;  /* room for one value an unknown */

    /* Only a mixture has these. */
    const Mixture *mixture;
    const double *freestream_fractions; /* of the mass */
    SpeciesTarget *species_targets;     /* room for one Target's */
} Collider;

/* A Gaussian with its internal state, towards which the gas relaxes at `rate`.
 *
 * A mixture's is the sum of its `species`, whose fractions are y_s + w_s / (rho rate), with w_s the chemical
 * source. `gaussian` and `internal` are then no fit, but the mean, covariance and energies of that sum. */
typedef struct {
    /* NULL for a pure gas. It points to the collider's room, so the next target overwrites it. */
    const SpeciesTarget *species;
    Gaussian gaussian;
    InternalState internal;
    double density, rate;
    bool fitted;  /* it conserves mass, momentum and energy on the grid */
    bool limited; /* it is not quite the model's, which would not have been positive */
} Target;

/* The rates at which rotational and vibrational energy approach their values at T_tr. */
typedef struct {
    double rotation, vibration;
} ExchangeRates;

/* The coefficients of a Fokker-Planck term; see fokker_planck.h. */
typedef struct {
    double rate;  /* 1 / tau */
    double theta; /* the R T that Pi has in equilibrium */
    double pi[3][3];
    InternalState internal; /* gives the e_g */
    bool limited;           /* they are not quite the model's, which would not have been positive */
} Diffusion;

/* How many cells had their coefficients limited, and how many went without collisions. */
typedef struct {
    int limited, unfitted;
} Rescues;

/* A steady step's change of a distribution, and how to make it implicit in velocity. */
typedef struct {
    const Distribution *values;
    const double *steps;     /* [cell], in seconds */
    const CellState *states; /* [cell], at which the term is frozen */
    Floor floor;
} SmoothedChange;

/* A collision term that couples the velocities of a cell, and so is no relaxation to a target. It works on
 * whole distributions. `moments` has an entry for each cell. */
typedef struct {
    size_t (*work_bytes)(const Collider *collider);
    /* f = f + steps[cell] * C(f), implicitly. Needs the moments, and updates their energies. */
    Rescues (*advance)(const Collider *collider, void *work, const double *steps, const Distribution *f,
                       Moments *moments);
    /* Applies the input's deferred update, measures the f that results, and sets term = weights[cell] * C(f).
     */
    Rescues (*evaluate)(const Collider *collider, void *work, const double *weights, const PassInput *input,
                        Moments *moments, const Distribution *term);
    /* f = max(floor, f + (1 - steps[cell] * C')^-1 change), with C' roughly the frozen term. Measures f. */
    void (*add_smoothed)(const Collider *collider, void *work, const SmoothedChange *change,
                         const Distribution *f, Moments *moments);
} CoupledTerm;

struct CollisionModel {
    const char *name;
    double prandtl; /* 0 takes the gas's */
    unsigned forms; /* bit n is set if it runs with EnergyForm n */
    /* The target after an implicit step of `step` seconds from `state`; with 0, that of the state itself.
     * With a coupled term, an isotropic Gaussian and the rate p / mu. `tolerance` and `memory` are for
     * gaussian_fit.h. */
    Target (*target)(const Collider *collider, const CellState *state, double step, double tolerance,
                     FitMemory *memory);
    /* The same for a mixture, with a FitMemory for each species. NULL if the model has none. */
    Target (*mixture_target)(const Collider *collider, const CellState *state, const SpeciesState *species,
                             double step, double tolerance, FitMemory *memory);
    /* NULL if all modes share one temperature near equilibrium. */
    ExchangeRates (*exchange_rates)(const Collider *collider, double density, double temperature);
    /* Both are NULL for a relaxation model. `step` is as for the target. */
    const CoupledTerm *(*coupled_term)(Precision precision);
    Diffusion (*diffusion)(const Collider *collider, const CellState *state, double step);
};

/* p / mu, with the density in the distribution's unit. */
double collider_stress_rate(const Collider *collider, double density, double temperature);
/* The tolerance at which a fit is as exact as the precision allows. */
double collider_exact_tolerance(const Collider *collider);
/* The moments of a state in SI units. A pure gas does not read the mass `fractions`. */
CellState collider_cell_state(const Collider *collider, const GasState *state, const double *fractions);
/* The discrete Maxwellian of a state in SI units. With one temperature, the model leaves it unchanged. */
Target collider_equilibrium(const Collider *collider, const GasState *state, const double *fractions);
/* The equilibrium far behind a normal shock that stands in a stream along x. */
MixtureState collider_behind_shock(const Collider *collider, const GasState *state, const double *fractions);
/* Stores `scale` times the target in a row of a table. */
void collider_store(const Collider *collider, const Target *target, double scale, const GaussianTable *table,
                    int row);
