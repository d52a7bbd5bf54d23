/* What every collision operator must do to any state: conserve, stay positive, and lower the entropy. */
#include "uniform_gas.h"

typedef struct {
    const char *gas, *model;
    EnergyForm form;
    int dimensions;
} Operator;

static const Operator OPERATORS[] = {
    {"gas=N2", "bgk", ENERGY_REDUCED, 1},
    {"gas=N2", "bgk", ENERGY_REDUCED, 3},
    {"gas=Ar", "bgk", ENERGY_REDUCED, 2},
    {"gas=O2", "bgk", ENERGY_ROTATION, 2},
    {"gas=N2", "bgk", ENERGY_LEVELS, 1},
    {"gas=N2", "fokker-planck", ENERGY_REDUCED, 1},
    {"gas=N2", "fokker-planck", ENERGY_REDUCED, 2},
    {"gas=Ar", "fokker-planck", ENERGY_REDUCED, 3},
    {"gas=N2", "fokker-planck", ENERGY_ROTATION, 1},
    {"gas=O2", "fokker-planck", ENERGY_ROTATION, 2},
    {"gas={gas_constant: 297, viscosity: {reference: 2e-5, temperature: 300, exponent: 0.7}, rotational_dof: "
     "2}",
     "fokker-planck", ENERGY_ROTATION, 1},
    {"gas=N2", "fokker-planck", ENERGY_REDUCED, CYLINDRICAL},
    {"gas=N2", "es-fokker-planck", ENERGY_REDUCED, 1},
    {"gas={name: O2, z_rot: parker, z_vib: millikan-white}", "es-fokker-planck", ENERGY_REDUCED, 2},
    {"gas=Ar", "es-fokker-planck", ENERGY_REDUCED, 3},
    {"gas=N2", "es-fokker-planck", ENERGY_REDUCED, CYLINDRICAL},
    {"gas=N2", "es-bgk", ENERGY_REDUCED, 2},
    {"gas=Ar", "es-bgk", ENERGY_REDUCED, 3},
    {"gas={name: N2, z_rot: parker, z_vib: millikan-white}", "es-bgk", ENERGY_REDUCED, 1},
};
enum { OPERATOR_COUNT = sizeof OPERATORS / sizeof *OPERATORS };

static void open_operator(UniformGas *box, const Operator *operator) {
    uniform_gas_open(box, operator->gas, operator->model, operator->form, operator->dimensions, 0.7);
}

static void expect_conserved(const UniformGas *box, int cell, Conserved before) {
    Conserved after = moments_conserved(&box->moments[cell]);
    expect_near(after.of[CONSERVED_MASS], before.of[CONSERVED_MASS], 1e-13);
    expect_near(after.of[CONSERVED_ENERGY], before.of[CONSERVED_ENERGY], 1e-13);
    for (int k = CONSERVED_MOMENTUM; k < CONSERVED_MOMENTUM + 3; k++)
        assert_true(fabs(after.of[k] - before.of[k]) <
                    1e-13 * before.of[CONSERVED_MASS] * thermal_speed(box));
}

static void expect_positive(UniformGas *box, int cell) {
    distribution_get_cell(&box->f, cell, box->values);
    for (int n = 0; n < box->unknowns->count * box->grid->nodes; n++)
        assert_true(box->values[n] > 0);
}

static void check_step(UniformGas *box, double step) {
    Conserved before[GAS_CELLS];
    double entropy[GAS_CELLS];
    for (int cell = 0; cell < GAS_CELLS; cell++) {
        before[cell] = moments_conserved(&box->moments[cell]);
        entropy[cell] = entropy_of(box, cell);
    }
    collide(box, step);
    for (int cell = 0; cell < GAS_CELLS; cell++) {
        expect_conserved(box, cell, before[cell]);
        expect_positive(box, cell);
        assert_true(entropy_of(box, cell) <= entropy[cell] + 1e-13 * fabs(entropy[cell]));
    }
}

static void test_h_theorem_conservation_and_positivity(void **state) {
    (void)state;
    static UniformGas box;
    for (int n = 0; n < OPERATOR_COUNT; n++) {
        open_operator(&box, &OPERATORS[n]);
        for (int decade = -3; decade <= 4; decade++) {
            randomise(&box);
            double step = pow(10, decade + random_between(0, 1)) * stress_time(&box, GAS_TEMPERATURE);
            for (int repeat = 0; repeat < 4; repeat++)
                check_step(&box, step);
        }
        uniform_gas_close(&box);
    }
}

static void test_discrete_maxwellian_is_the_equilibrium(void **state) {
    (void)state;
    static UniformGas box;
    for (int n = 0; n < OPERATOR_COUNT; n++) {
        open_operator(&box, &OPERATORS[n]);
        add_maxwellian(&box, 0,
                       gas_equilibrium_state(GAS_DENSITY, 0.8 * thermal_speed(&box), GAS_TEMPERATURE));
        int count = box.unknowns->count * box.grid->nodes;
        double *before = ARENA_NEW(&box.arena, double, count);
        distribution_get_cell(&box.f, 0, before);
        collide(&box, 5 * stress_time(&box, GAS_TEMPERATURE));
        distribution_get_cell(&box.f, 0, box.values);
        for (int at = 0; at < count; at++)
            expect_near(box.values[at], before[at], 1e-10);
        uniform_gas_close(&box);
    }
}

/* Sums the first box's unknowns into the second's, which has the same velocities and a more reduced form. */
static void reduce(UniformGas *parent, UniformGas *child) {
    const Unknowns *from = parent->unknowns, *to = child->unknowns;
    size_t nodes = (size_t)parent->grid->nodes;
    distribution_get_cell(&parent->f, 0, parent->values);
    memset(child->values, 0, to->count * nodes * sizeof(double));
    for (int unknown = 0; unknown < from->count; unknown++) {
        int eps = unknown % to->mass_count;
        int places[MARGINALS] = {eps, to->hidden, to->rotation, to->vibration + eps};
        for (int marginal = 0; marginal < MARGINALS; marginal++)
            for (size_t node = 0; node < nodes && places[marginal] >= 0; node++)
                child->values[places[marginal] * nodes + node] +=
                    from->marginal_weights[unknown][marginal] * parent->values[unknown * nodes + node];
    }
    distribution_set_cell(&child->f, 0, child->values);
}

static void test_reduced_entropy_is_the_least_of_its_parents(void **state) {
    (void)state;
    static UniformGas forms[3];
    for (EnergyForm form = ENERGY_REDUCED; form <= ENERGY_LEVELS; form++)
        uniform_gas_open(&forms[form], "gas=N2", "bgk", form, 1, 0.7);
    UniformGas *levels = &forms[ENERGY_LEVELS];
    for (int trial = 0; trial < 20; trial++) {
        randomise(levels);
        reduce(levels, &forms[ENERGY_ROTATION]);
        reduce(levels, &forms[ENERGY_REDUCED]);
        assert_true(entropy_of(&forms[ENERGY_ROTATION], 0) < entropy_of(levels, 0));
        assert_true(entropy_of(&forms[ENERGY_REDUCED], 0) < entropy_of(&forms[ENERGY_ROTATION], 0));
    }
    /* In equilibrium all three are rho (log(rho / partition function) - e / (R T)). */
    const Gas *gas = &levels->gas;
    double theta = gas->gas_constant * GAS_TEMPERATURE;
    double partition =
        pow(2 * M_PI * theta, 1.5) * theta / -expm1(-gas->vibrational_temperature / GAS_TEMPERATURE);
    double exact = GAS_DENSITY * (log(GAS_DENSITY / partition) - gas_energy(gas, GAS_TEMPERATURE) / theta);
    for (EnergyForm form = ENERGY_REDUCED; form <= ENERGY_LEVELS; form++) {
        add_maxwellian(&forms[form], 0, gas_equilibrium_state(GAS_DENSITY, 0, GAS_TEMPERATURE));
        expect_near(entropy_of(&forms[form], 0), exact, 1e-7);
        uniform_gas_close(&forms[form]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_h_theorem_conservation_and_positivity),
        cmocka_unit_test(test_discrete_maxwellian_is_the_equilibrium),
        cmocka_unit_test(test_reduced_entropy_is_the_least_of_its_parents),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
