/* If each step changes the loads by r times as much as the last, then after a change d there is
 *
 *     d r / (1 - r)
 *
 * still to come. The change is summed over the wall's faces without its sign. So it bounds the changes of
 * force, moment and heat load, and does not vanish, as theirs do, at the crest of a swing. r is the slower of
 * its rate and the residual's, which also sees the gas far from the walls. */
#include "solver/diagnostics/load_error.h"

#include <float.h>
#include <string.h>

#include "base/collective.h"
#include "base/vector3.h"

/* One face's heat flux against the peak, and the faces' against their own, may be so many times further off
 * than the totals. So they are on any mesh. */
static const double LOCAL_ALLOWANCE = 2;
/* Of the mean heat flux. A face that takes less has its change measured against this. */
static const double SHELTERED = 0.05;

typedef struct FaceLoads {
    double traction[3], heat_flux;
} FaceLoads;

/* Integrals over the wall. Only doubles, for one reduction. */
typedef struct {
    double area, traction, heat_flux;
    double traction_change, heat_flux_change, relative_heat_flux_change;
} Integrals;

/* Of any face, without sign. */
typedef struct {
    double heat_flux, heat_flux_change;
} Largest;

static Integrals take_faces(LoadError *estimate, const Walls *walls, Largest *largest) {
    Integrals sums = {0};
    for (int n = 0; n < walls->count; n++) {
        const SurfaceFace *face = &walls->surface[n];
        FaceLoads now = {.heat_flux = face->heat_flux}, *last = &estimate->last[n];
        surface_traction(face, now.traction);
        double heat_change = face->area * fabs(now.heat_flux - last->heat_flux);
        sums.area += face->area;
        sums.traction += face->area * vector_length(now.traction);
        sums.heat_flux += face->area * fabs(now.heat_flux);
        sums.traction_change += face->area * vector_distance(now.traction, last->traction);
        sums.heat_flux_change += heat_change;
        if (heat_change > 0)
            sums.relative_heat_flux_change +=
                heat_change / (fabs(now.heat_flux) + SHELTERED * estimate->mean_heat_flux + DBL_MIN);
        largest->heat_flux = fmax(largest->heat_flux, fabs(now.heat_flux));
        largest->heat_flux_change = fmax(largest->heat_flux_change, fabs(now.heat_flux - last->heat_flux));
        *last = now;
    }
    return sums;
}

/* A load that is 0 and stays so, like the heat flux of a mirror, has not changed. */
static double relative(double change, double size) {
    return change > 0 ? change / size : 0;
}

static double change_of_loads(const Integrals *sums, const Largest *largest) {
    double totals = fmax(relative(sums->traction_change, sums->traction),
                         relative(sums->heat_flux_change, sums->heat_flux));
    double peak = relative(largest->heat_flux_change, largest->heat_flux);
    return fmax(totals, fmax(peak, sums->relative_heat_flux_change / sums->area) / LOCAL_ALLOWANCE);
}

static void push(double history[RATE_STEPS + 1], double latest) {
    memmove(history + 1, history, RATE_STEPS * sizeof *history);
    history[0] = latest;
}

static double rate_of(const double history[RATE_STEPS + 1]) {
    return pow(relative(history[0], history[RATE_STEPS]), 1.0 / RATE_STEPS);
}

/* A run that seems to converge faster than this is only losing its quickest errors, behind which slower ones
 * hide. In dense gas those are slower still: beside the pole of a 3D mesh at Knudsen 0.01, their rate is
 * 0.87. */
static double fastest_rate(double knudsen) {
    const double dense = 0.9, rarefied = 0.75, per_knudsen = 5; /* so it falls from Knudsen 0.02 to 0.05 */
    return fmax(rarefied, fmin(dense, 1 - per_knudsen * knudsen));
}

/* One step that happens to change little must not end a run, so the step before it counts too. */
static double remaining_error(const LoadError *estimate) {
    double rate =
        fmax(fastest_rate(estimate->knudsen), fmax(rate_of(estimate->changes), rate_of(estimate->residuals)));
    double change = fmax(estimate->changes[0], rate * estimate->changes[1]);
    return rate < 1 ? change * rate / (1 - rate) : INFINITY;
}

Status load_error_update(LoadError *estimate, const Walls *walls, double residual, double *error) {
    MPI_Comm comm = walls->transport->domain->comm;
    if (estimate->steps == 0) {
        estimate->last = ARENA_NEW(&walls->transport->arena, FaceLoads, walls->count);
        TRY(collective_status(comm, arena_check(&walls->transport->arena)));
    }
    Largest largest = {0};
    Integrals sums = take_faces(estimate, walls, &largest);
    TRY_MPI(
        MPI_Allreduce(MPI_IN_PLACE, &largest, sizeof largest / sizeof(double), MPI_DOUBLE, MPI_MAX, comm));
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, &sums, sizeof sums / sizeof(double), MPI_DOUBLE, MPI_SUM, comm));
    push(estimate->changes, change_of_loads(&sums, &largest));
    push(estimate->residuals, residual);
    estimate->mean_heat_flux = sums.heat_flux / sums.area;
    /* The first step has no change. */
    *error = ++estimate->steps > RATE_STEPS + 1 ? remaining_error(estimate) : INFINITY;
    return STATUS_OK;
}
