/* Each invariant has the ratio of what there should be to what there is, and a species is scaled by the mean
 * of its atoms' ratios. That is exact unless molecules mix elements, and then leaves a smaller defect for the
 * next step. */
#include "solver/steady/closed_domain.h"

#include "base/collective.h"
#include "solver/diagnostics/invariants.h"
#include "solver/flow/exchange.h"

static Status find_factors(const Flow *flow, double *factors) {
    const Mixture *mixture = flow->collider.mixture;
    const double *stream = flow->collider.freestream_fractions;
    int count = flow->phase.species;
    double masses[GAS_MAX_SPECIES] = {0};
    for (int cell = 0; cell < flow->domain->cells; cell++)
        for (int s = 0; s < count; s++)
            masses[s] +=
                flow_cell_volume(flow, cell) * flow->species_moments[(size_t)cell * count + s].density;
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, masses, count, MPI_DOUBLE, MPI_SUM, flow->domain->comm));
    double held[INVARIANTS], wanted[INVARIANTS];
    invariants_of(mixture, stream, masses, held);
    invariants_of(mixture, stream, flow->initial_species, wanted);
    for (int s = 0; s < count; s++) {
        double alone[GAS_MAX_SPECIES] = {0}, own[INVARIANTS], sum = 0, weighted = 0;
        alone[s] = 1;
        invariants_of(mixture, stream, alone, own);
        for (int n = 0; n < INVARIANTS; n++) {
            sum += own[n];
            weighted += own[n] * (held[n] > 0 ? wanted[n] / held[n] : 1);
        }
        factors[s] = weighted / sum;
    }
    return STATUS_OK;
}

static void scale_species(const Distribution *f, const double *factors) {
    const PhaseSpace *phase = f->phase;
    for (int block = f->blocks.first; block < f->blocks.end; block++)
        for (int cell = 0; cell < f->cells; cell++) {
            void *values = distribution_at(f, block, cell);
            for (size_t n = 0; n < (size_t)phase->species * BLOCK_LANES; n++)
                real_store(phase->precision, values, n,
                           factors[n / BLOCK_LANES] * real_load(phase->precision, values, n));
        }
}

Status closed_domain_restore(Flow *flow) {
    TRY(flow_restore_mass(flow));
    if (!flow->closed || !is_mixture(&flow->phase))
        return STATUS_OK;
    double factors[GAS_MAX_SPECIES];
    TRY(find_factors(flow, factors));
    scale_species(&flow->kinetic->f, factors);
    return exchange_measure(flow);
}
