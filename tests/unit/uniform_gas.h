/* A few cells of gas without transport, for the tests of the collision models. */
#pragma once

#include "mesh_checks.h"

#include "collision/entropy.h"
#include "collision/model_table.h"
#include "velocity/grid_setup.h"
#include "velocity/moment_kernels.h"
#include "velocity/phase_space_setup.h"

/* Not a multiple of any vector width. */
enum { GAS_CELLS = 3 };
/* In place of a number of dimensions: the grid of an axisymmetric run. */
enum { CYLINDRICAL = -1 };

typedef struct {
    Gas gas;
    VelocityGrid *grid;
    Unknowns *unknowns;
    PhaseSpace phase;
    Collider collider;
    Distribution f;
    GaussianTable table;    /* of the next relaxation, */
    double kept[GAS_CELLS]; /* and the part of f that it keeps */
    Moments moments[GAS_CELLS];
    FitMemory memory[GAS_CELLS];
    double *values; /* room for one cell */
    void *work;
    Arena arena;
} UniformGas;

static const double GAS_DENSITY = 1e-4, GAS_TEMPERATURE = 3000;

static inline double thermal_speed(const UniformGas *box) {
    return sqrt(box->gas.gas_constant * GAS_TEMPERATURE);
}

/* `spacing` is in thermal speeds, and grows away from 0 so that no test passes only on a uniform grid. */
static inline void uniform_gas_open(UniformGas *box, const char *gas, const char *model, EnergyForm form,
                                    int dimensions, double spacing) {
    static Case setup;
    expect_ok(parse_case_text(CYLINDER_CASE, OVERRIDES(gas), &setup));
    *box = (UniformGas){.gas = setup.gas};
    double sigma = thermal_speed(box);
    Stretching stretching = {1, {0}, {spacing * sigma}, spacing / 4, 2 * spacing * sigma};
    static VelocityAxes axes;
    bool cylindrical = dimensions == CYLINDRICAL;
    dimensions = cylindrical ? 3 : dimensions;
    axes = (VelocityAxes){.dimensions = dimensions, .cylindrical = cylindrical};
    for (int d = 0; d < 3; d++) {
        axes.axis[d] = (Axis){.points = 1, .weight = {1}};
        assert_true(d >= dimensions || axis_stretched(&stretching, -7 * sigma, 7.5 * sigma, &axes.axis[d]));
    }
    if (cylindrical) {
        assert_true(axis_radial(&stretching, 7.5 * sigma, &axes.axis[1]));
        axis_uniform(2 * (int)lround(4.2 / spacing), 0, M_PI, &axes.axis[2]);
        for (int n = 0; n < axes.axis[2].points; n++)
            axes.axis[2].weight[n] *= 2;
    }
    static EnergyGrid energy;
    energy = (EnergyGrid){.form = form, .levels = form == ENERGY_LEVELS ? 14 : 0};
    assert_true(form == ENERGY_REDUCED ||
                axis_radial(&(Stretching){.coarsest = 0.8 * sigma}, 6 * sigma, &energy.rotation));
    for (int k = 0; k < energy.rotation.points; k++)
        energy.rotation.node[k] *= energy.rotation.node[k] / 2;

    expect_ok(velocity_grid_create(&axes, &box->grid));
    expect_ok(unknowns_create(&box->gas, 1, &energy, dimensions, &box->unknowns));
    int count = box->unknowns->count;
    expect_ok(phase_space_init(&box->phase, &box->arena, box->grid, PRECISION_DOUBLE, count,
                               (const double(*)[MARGINALS])box->unknowns->marginal_weights));
    box->collider = (Collider){.model = collision_model_find(model),
                               .gas = &box->gas,
                               .unknowns = box->unknowns,
                               .phase = &box->phase,
                               .density_unit = GAS_DENSITY,
                               .amplitudes = ARENA_NEW(&box->arena, double, count)};
    box->f = distribution_allocate(&box->arena, &box->phase, GAS_CELLS);
    box->table = gaussian_table_allocate(&box->arena, &box->phase, GAS_CELLS);
    box->values = ARENA_NEW(&box->arena, double, (size_t)count * box->grid->nodes);
    if (box->collider.model->coupled_term)
        box->work = arena_allocate(
            &box->arena, 1, box->collider.model->coupled_term(PRECISION_DOUBLE)->work_bytes(&box->collider));
    expect_ok(arena_check(&box->arena));
}

static inline void uniform_gas_close(UniformGas *box) {
    arena_free(&box->arena);
    unknowns_destroy(box->unknowns);
    velocity_grid_destroy(box->grid);
}

static inline void measure(UniformGas *box) {
    memset(box->moments, 0, sizeof box->moments);
    for (int block = 0; block < box->grid->blocks; block++)
        box->phase.kernels->add_moments(&box->phase, block, distribution_at(&box->f, block, 0), GAS_CELLS,
                                        box->moments);
}

static inline void apply_table(UniformGas *box) {
    DeferredUpdate relaxation = {.kind = DEFERRED_RELAXATION, .added = &box->table, .kept = box->kept};
    for (int block = 0; block < box->grid->blocks; block++)
        box->phase.kernels->apply_deferred(&(PassInput){.source = &box->f, .deferred = relaxation}, block, 0,
                                           GAS_CELLS);
    measure(box);
}

/* Every cell becomes `kept` times itself plus a Maxwellian. */
static inline void add_maxwellian(UniformGas *box, double kept, GasState state) {
    Target target = collider_equilibrium(&box->collider, &state, NULL);
    assert_true(target.fitted);
    for (int cell = 0; cell < GAS_CELLS; cell++) {
        collider_store(&box->collider, &target, 1, &box->table, cell);
        box->kept[cell] = kept;
    }
    apply_table(box);
}

static inline CellState state_of(const UniformGas *box, int cell) {
    return moments_state(&box->moments[cell], box->grid->space);
}

/* One backward Euler step, in seconds. */
static inline void collide(UniformGas *box, double step) {
    const CollisionModel *model = box->collider.model;
    if (model->coupled_term) {
        assert_int_equal(
            model->coupled_term(PRECISION_DOUBLE)
                ->advance(&box->collider, box->work, (double[]){step, step, step}, &box->f, box->moments)
                .unfitted,
            0);
        measure(box);
        return;
    }
    for (int cell = 0; cell < GAS_CELLS; cell++) {
        CellState state = state_of(box, cell);
        Target target = model->target(&box->collider, &state, step, collider_exact_tolerance(&box->collider),
                                      &box->memory[cell]);
        double kept = 1 / (1 + step * target.rate);
        assert_true(target.fitted);
        collider_store(&box->collider, &target, 1 - kept, &box->table, cell);
        box->kept[cell] = kept;
    }
    apply_table(box);
}

static inline double entropy_of(const UniformGas *box, int cell) {
    double entropy = 0;
    for (int block = 0; block < box->grid->blocks; block++)
        entropy += CHOOSE_VARIANT(entropy_kernels, PRECISION_DOUBLE)
                       ->block_entropy(&box->collider, block, distribution_at(&box->f, block, cell));
    return entropy;
}

/* Two beams with their own mode temperatures, each value then scaled by up to tenfold either way. */
static inline void randomise(UniformGas *box) {
    for (int beam = 0; beam < 2; beam++) {
        GasState state = {GAS_DENSITY * random_between(0.1, 1),
                          {0},
                          GAS_TEMPERATURE * random_between(0.6, 1.2),
                          GAS_TEMPERATURE * random_between(0.3, 1.5),
                          GAS_TEMPERATURE * random_between(0.1, 1.5)};
        for (int d = 0; d < space_drift_components(box->grid->space); d++)
            state.velocity[d] = thermal_speed(box) * random_between(-1.5, 1.5);
        add_maxwellian(box, beam, state);
    }
    for (int cell = 0; cell < GAS_CELLS; cell++) {
        distribution_get_cell(&box->f, cell, box->values);
        for (int n = 0; n < box->unknowns->count * box->grid->nodes; n++)
            box->values[n] *= pow(10, random_between(-1, 1));
        distribution_set_cell(&box->f, cell, box->values);
    }
    measure(box);
}

static inline double stress_time(const UniformGas *box, double temperature) {
    return 1 / collider_stress_rate(&box->collider, state_of(box, 0).density, temperature);
}
