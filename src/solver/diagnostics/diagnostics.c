/* Density, velocity and stress come from the flow's moments; heat flux, entropy and populations are summed
 * from the distribution. Vectors and tensors are rotated from the wind frame to the mesh's. */
#include "solver/diagnostics/diagnostics.h"

#include <string.h>

#include "base/collective.h"
#include "base/vector3.h"
#include "collision/entropy.h"
#include "mesh/metrics.h"
#include "solver/flow/exchange.h"

static void add_entropy(const Flow *kinetic, int block, const void *values, double *sums) {
    const EntropyKernels *kernels = CHOOSE_VARIANT(entropy_kernels, kinetic->phase.precision);
    for (int cell = 0; cell < kinetic->domain->cells; cell++)
        sums[cell] +=
            kernels->block_entropy(&kinetic->collider, block, block_cell(&kinetic->phase, values, cell));
}

Status diagnose_entropy(Flow *flow, Arena *scratch, double *total) {
    double *entropies = NULL;
    TRY(exchange_sum_blocks(flow, add_entropy, 1, scratch, &entropies));
    *total = 0;
    for (int cell = 0; cell < flow->domain->cells; cell++)
        *total += flow_cell_volume(flow, cell) * entropies[cell];
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, total, 1, MPI_DOUBLE, MPI_SUM, flow->domain->comm));
    return STATUS_OK;
}

/* A tensor is rotated as its rows, and then as its columns. */
static void set_stress(const Flow *flow, const CellState *state, CellFields *fields) {
    static const int ROW[6] = {0, 1, 2, 0, 0, 1}, COLUMN[6] = {0, 1, 2, 1, 2, 2};
    double rows[3][3], rotated[3][3];
    for (int d = 0; d < 3; d++) {
        for (int e = 0; e < 3; e++)
            rows[d][e] = (d == e) * fields->pressure - fields->density * state->theta[d][e];
        domain_to_mesh_frame(flow->domain, rows[d]);
    }
    for (int d = 0; d < 3; d++) {
        for (int e = 0; e < 3; e++)
            rotated[d][e] = rows[e][d];
        domain_to_mesh_frame(flow->domain, rotated[d]);
    }
    for (int n = 0; n < 6; n++)
        fields->stress[n] = rotated[ROW[n]][COLUMN[n]];
}

/* A state that is not physical is shown as it is, since that is what the user then wants to see. */
static void set_state(const Flow *flow, int cell, const CellState *state, CellFields *fields) {
    const Mixture *mixture = flow->collider.mixture;
    SpeciesState species = {.fractions = {1}};
    flow_species_state(flow, cell, &species);
    const double *y = memcpy(fields->mass_fractions, species.fractions, sizeof fields->mass_fractions);
    double gas_constant = mixture_gas_constant(mixture, y);
    double translational = state_theta(state) / gas_constant;
    double rotational_capacity = mixture_rotational_energy(mixture, y, 1);
    fields->density = state->density * flow->collider.density_unit;
    fields->temperature =
        state_energy(state) > 0 ? mixture_temperature(mixture, y, state_energy(state)) : translational;
    fields->temperature_translational = translational;
    fields->temperature_rotational =
        rotational_capacity > 0 ? state->rotational_energy / rotational_capacity : translational;
    fields->temperature_vibrational =
        flow_vibrational_temperature(flow, y, state->vibrational_energy, translational);
    fields->pressure = fields->density * gas_constant * fields->temperature;
    for (int d = 0; d < 3; d++)
        fields->velocity[d] = state->velocity[d];
    double speed = vector_length(state->velocity);
    fields->mach = fields->temperature > 0 ? speed / mixture_sound_speed(mixture, y, fields->temperature) : 0;
}

MixtureState diagnose_gas_state(const Flow *flow, int cell) {
    CellState state;
    CellFields fields = {0};
    if (flow_cell_state(flow, cell, &state) || state.density != 0)
        set_state(flow, cell, &state, &fields);
    domain_to_mesh_frame(flow->domain, fields.velocity);
    MixtureState result = {.gas = {.density = fields.density,
                                   .velocity = {fields.velocity[0], fields.velocity[1], fields.velocity[2]},
                                   .temperature_translational = fields.temperature_translational,
                                   .temperature_rotational = fields.temperature_rotational,
                                   .temperature_vibrational = fields.temperature_vibrational}};
    memcpy(result.mass_fractions, fields.mass_fractions, sizeof result.mass_fractions);
    return result;
}

/* The energy of formation that the species carry as they diffuse, which the unknowns do not hold. */
static void add_formation_flux(const Flow *flow, int cell, CellFields *fields) {
    SpeciesState species = {0};
    flow_species_state(flow, cell, &species);
    for (int s = 0; s < flow->phase.species; s++) {
        double energy = flow->collider.mixture->species[s].chemical.formation_energy;
        vector_add_scaled(fields->heat_flux, fields->density * species.fractions[s] * energy,
                          species.drifts[s]);
    }
}

static void add_distribution_sums(const Flow *kinetic, int block, const void *values, double *totals) {
    const PhaseSpace *phase = &kinetic->phase;
    const EntropyKernels *kernels = CHOOSE_VARIANT(entropy_kernels, phase->precision);
    DistributionSums *sums = (DistributionSums *)totals;
    for (int cell = 0; cell < kinetic->domain->cells; cell++, sums++) {
        const double *moments = kinetic->moments[cell].of;
        if (moments[MOMENT_MASS] == 0)
            continue;
        double velocity[3] = {0}, flux[8] = {0}, per_mass = 1 / moments[MOMENT_MASS];
        for (int d = 0; d < space_drift_components(phase->grid->space); d++)
            velocity[d] = moments[moment_of_velocity(d)] * per_mass;
        phase->kernels->add_heat_flux(phase, block, block_cell(phase, values, cell), velocity, flux);
        vector_add_scaled(sums->heat_flux, kinetic->collider.density_unit, flux);
        sums->edge_energy += flux[HEAT_FLUX_EDGE];
        sums->entropy += kernels->block_entropy(&kinetic->collider, block, block_cell(phase, values, cell));
    }
}

Status diagnose_sums(Flow *flow, Arena *arena, DistributionSums **sums) {
    double *totals = NULL;
    TRY(exchange_sum_blocks(flow, add_distribution_sums, sizeof **sums / sizeof(double), arena, &totals));
    *sums = (DistributionSums *)totals;
    return STATUS_OK;
}

void diagnose_fields(const Flow *flow, const DistributionSums *sums, CellFields *cells) {
    for (int cell = 0; cell < flow->domain->box_cells; cell++) {
        CellFields *fields = &cells[cell];
        CellState state;
        int index[3];
        *fields = (CellFields){0};
        domain_cell_index(flow->domain, cell, index);
        (void)metrics_cell(flow->domain->mesh, index, fields->centre);
        if (!flow_cell_state(flow, cell, &state) && state.density == 0)
            continue;
        set_state(flow, cell, &state, fields);
        add_formation_flux(flow, cell, fields);
        set_stress(flow, &state, fields);
        vector_add_scaled(fields->heat_flux, 1, sums[cell].heat_flux);
        fields->entropy = sums[cell].entropy;
        domain_to_mesh_frame(flow->domain, fields->velocity);
        domain_to_mesh_frame(flow->domain, fields->heat_flux);
    }
}

static void add_level_masses(const Flow *kinetic, int block, const void *values, double *sums) {
    (void)block;
    const PhaseSpace *phase = &kinetic->phase;
    const EnergyGrid *energy = &kinetic->collider.unknowns->energy;
    for (int cell = 0; cell < kinetic->domain->box_cells; cell++)
        for (int level = 0; level < energy->levels; level++, sums++)
            for (int lane = 0; lane < BLOCK_LANES; lane++)
                *sums += lane_sum(phase, block_cell(phase, values, cell), lane,
                                  level * energy->rotation.points, energy->rotation.points);
}

Status diagnose_level_populations(Flow *flow, Arena *scratch, double *populations) {
    int levels = flow->collider.unknowns->energy.levels;
    double *masses = NULL;
    TRY(exchange_sum_blocks(flow, add_level_masses, levels, scratch, &masses));
    for (int cell = 0; cell < flow->domain->box_cells; cell++) {
        double density = flow->moments[cell].of[MOMENT_MASS];
        for (size_t n = (size_t)cell * levels; n < (size_t)(cell + 1) * levels; n++)
            populations[n] = density > 0 ? masses[n] / density : 0;
    }
    return STATUS_OK;
}

typedef struct {
    const Flow *kinetic;
    int cell; /* or -1 if it is not in the rank's box */
    double *density;
} Probe;

static void copy_densities(void *context, int block, const void *values) {
    const Probe *probe = context;
    const PhaseSpace *phase = &probe->kinetic->phase;
    for (int lane = 0; lane < BLOCK_LANES && probe->cell >= 0; lane++) {
        int node = phase->grid->slot_node[block * BLOCK_LANES + lane];
        if (node >= 0)
            probe->density[node] =
                lane_sum(phase, block_cell(phase, values, probe->cell), lane, 0, phase->mass_unknowns) *
                probe->kinetic->collider.density_unit / phase->grid->weight[node];
    }
}

/* Each node is filled on one rank, and is 0 on the others. */
Status diagnose_velocity_distribution(Flow *flow, int cell, double *density) {
    MPI_Comm comm = flow->domain->comm;
    int nodes = flow->phase.grid->nodes, id = cell >= 0 ? domain_volume_id(flow->domain, cell) : -1;
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, &id, 1, MPI_INT, MPI_MAX, comm));
    memset(density, 0, (size_t)nodes * sizeof *density);
    Probe probe = {.kinetic = flow->kinetic,
                   .cell = id >= 0 ? domain_cell_of(flow->kinetic->domain, id) : -1,
                   .density = density};
    TRY(exchange_visit_blocks(flow, copy_densities, &probe));
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, density, nodes, MPI_DOUBLE, MPI_SUM, comm));
    return STATUS_OK;
}
