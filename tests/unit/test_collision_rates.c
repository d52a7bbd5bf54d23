/* The rates at which a uniform gas relaxes. A backward Euler step of length h divides a quantity that decays
 * at the rate r by 1 + h r, which gives r at any h. */
#include "uniform_gas.h"

static double heat_flux_of(const UniformGas *box) {
    CellState state = state_of(box, 0);
    double flux[8] = {0};
    for (int block = 0; block < box->grid->blocks; block++)
        box->phase.kernels->add_heat_flux(&box->phase, block, distribution_at(&box->f, block, 0),
                                          state.velocity, flux);
    return flux[0];
}

/* Returns the rates of shear stress and of heat flux, over p / mu. */
static void measure_rates(UniformGas *box, double steps, double *stress_rate, double *heat_rate) {
    double sigma = thermal_speed(box);
    for (int side = -1; side <= 1; side += 2) {
        GasState beam =
            gas_equilibrium_state(GAS_DENSITY / 2, 0.01 * side * sigma, GAS_TEMPERATURE * (1 + 0.01 * side));
        beam.velocity[1] = beam.velocity[0];
        add_maxwellian(box, side > 0, beam);
    }
    double stress = state_of(box, 0).theta[0][1], heat_flux = heat_flux_of(box);
    collide(box, steps * stress_time(box, GAS_TEMPERATURE));
    *stress_rate = (stress / state_of(box, 0).theta[0][1] - 1) / steps;
    *heat_rate = (heat_flux / heat_flux_of(box) - 1) / steps;
}

static void test_stress_and_heat_flux_relax_with_the_prandtl_number(void **state) {
    (void)state;
    static const struct {
        const char *gas, *model;
        EnergyForm form;
        int dimensions;
        double prandtl, spacing, tolerance;
    } CASES[] = {
        {"gas=N2", "bgk", ENERGY_REDUCED, 2, 1, 0.6, 2e-4},
        {"gas=N2", "es-bgk", ENERGY_REDUCED, 2, 0.72, 0.6, 2e-4},
        {"gas=Ar", "es-bgk", ENERGY_REDUCED, 3, 2.0 / 3, 0.6, 2e-4},
        {"gas=N2", "fokker-planck", ENERGY_REDUCED, 2, 1.5, 0.2, 6e-3},
        {"gas=N2", "fokker-planck", ENERGY_ROTATION, 2, 1.5, 0.2, 6e-3},
        {"gas=Ar", "fokker-planck", ENERGY_REDUCED, 3, 1.5, 0.25, 1e-2},
        {"gas=N2", "fokker-planck", ENERGY_REDUCED, CYLINDRICAL, 1.5, 0.2, 6e-3},
        {"gas=N2", "es-fokker-planck", ENERGY_REDUCED, 2, 0.72, 0.2, 6e-3},
        {"gas=Ar", "es-fokker-planck", ENERGY_REDUCED, 3, 2.0 / 3, 0.25, 1e-2},
        {"gas=N2", "es-fokker-planck", ENERGY_REDUCED, CYLINDRICAL, 0.72, 0.2, 6e-3},
    };
    static const double STEPS[] = {0.02, 1, 8};
    static UniformGas box;
    for (size_t n = 0; n < sizeof CASES / sizeof *CASES; n++) {
        uniform_gas_open(&box, CASES[n].gas, CASES[n].model, CASES[n].form, CASES[n].dimensions,
                         CASES[n].spacing);
        for (int step = 0; step < 3; step++) {
            double stress_rate = 0, heat_rate = 0;
            measure_rates(&box, STEPS[step], &stress_rate, &heat_rate);
            /* Around a disc, the stress is second order in the spacing too. */
            expect_near(stress_rate, 1, CASES[n].dimensions == CYLINDRICAL ? CASES[n].tolerance : 2e-4);
            expect_near(heat_rate, CASES[n].prandtl, CASES[n].tolerance);
        }
        uniform_gas_close(&box);
    }
}

static void check_modes(const char *model, int dimensions) {
    static const char *const GASES[] = {"gas=N2", "gas={name: O2, z_rot: 3, z_vib: 700}",
                                        "gas={name: N2, z_rot: parker, z_vib: millikan-white}"};
    static UniformGas box;
    for (int n = 0; n < 6; n++) {
        uniform_gas_open(&box, GASES[n / 2], model, ENERGY_REDUCED, dimensions, 0.6);
        add_maxwellian(&box, 0, (GasState){GAS_DENSITY, {0}, 4000, 1500, 400});
        CellState before = state_of(&box, 0);
        double step = (n % 2 ? 30 : 0.01) * stress_time(&box, 4000);
        collide(&box, step);
        CellState after = state_of(&box, 0);
        const Gas *gas = &box.gas;
        double temperature = state_theta(&after) / gas->gas_constant, omega = gas->viscosity_exponent;
        double collisions = step * 30 / ((5 - 2 * omega) * (7 - 2 * omega) * stress_time(&box, temperature));
        expect_near(after.rotational_energy - before.rotational_energy,
                    collisions / gas_collision_number(gas, &gas->z_rot, temperature) *
                        (gas_rotational_energy(gas, temperature) - after.rotational_energy),
                    1e-8);
        expect_near(after.vibrational_energy - before.vibrational_energy,
                    collisions / gas_collision_number(gas, &gas->z_vib, temperature) *
                        (gas_vibrational_energy(gas, temperature) - after.vibrational_energy),
                    1e-6);
        uniform_gas_close(&box);
    }
}

static void test_modes_follow_their_collision_numbers(void **state) {
    (void)state;
    check_modes("es-bgk", 2);
    check_modes("es-fokker-planck", 2);
    check_modes("es-fokker-planck", CYLINDRICAL);
}

static void test_relaxation_laws(void **state) {
    (void)state;
    static Case setup;
    expect_ok(parse_case_text(CYLINDER_CASE,
                              OVERRIDES("gas.z_rot={law: parker, limit: 15.7, temperature: 80}",
                                        "gas.z_vib={law: millikan-white, a: 220, b: 0.029}"),
                              &setup));
    const Gas *gas = &setup.gas;
    expect_near(gas_collision_number(gas, &gas->z_rot, 320), 15.7 / (1 + 2.78416 / 2 + 5.60899 / 4), 1e-5);
    double atmosphere_density = 101325 / (gas->gas_constant * 8000);
    double time =
        gas_collision_number(gas, &gas->z_vib, 8000) * gas_collision_time(gas, atmosphere_density, 8000);
    expect_near(time, exp(220 * (0.05 - 0.029) - 18.42), 1e-12);
}

static void test_es_bgk_limits_a_gaussian_that_would_not_exist(void **state) {
    (void)state;
    static UniformGas box;
    uniform_gas_open(&box, "gas={name: N2, z_rot: 2.5}", "es-bgk", ENERGY_REDUCED, 2, 0.2);
    for (int side = -1; side <= 1; side += 2)
        add_maxwellian(&box, side > 0,
                       gas_equilibrium_state(GAS_DENSITY, 2.5 * side * thermal_speed(&box), 200));
    CellState beams = state_of(&box, 0);
    Target target = box.collider.model->target(&box.collider, &beams, 0, 1e-13, box.memory);
    assert_true(target.limited && target.fitted);
    double energy = moments_conserved(box.moments).of[CONSERVED_ENERGY];
    collide(&box, 0.01 * stress_time(&box, GAS_TEMPERATURE));
    expect_near(moments_conserved(box.moments).of[CONSERVED_ENERGY], energy, 1e-13);
    uniform_gas_close(&box);
}

/* Two beams that cross the axes obliquely, so that the limit acts on a cross term. */
static void test_es_fokker_planck_keeps_its_viscosity_where_it_is_limited(void **state) {
    (void)state;
    static UniformGas box;
    uniform_gas_open(&box, "gas=Ar", "es-fokker-planck", ENERGY_REDUCED, 2, 0.2);
    for (int side = -1; side <= 1; side += 2) {
        GasState beam = gas_equilibrium_state(GAS_DENSITY, 1.5 * side * thermal_speed(&box), 1000);
        beam.velocity[1] = beam.velocity[0] / 2;
        add_maxwellian(&box, side > 0, beam);
    }
    CellState before = state_of(&box, 0);
    assert_true(box.collider.model->diffusion(&box.collider, &before, 0).limited);
    const double steps = 0.001, theta = state_theta(&before);
    collide(&box, steps * stress_time(&box, theta / box.gas.gas_constant));
    CellState after = state_of(&box, 0);
    expect_near((before.theta[0][0] - theta) / (after.theta[0][0] - theta) - 1, steps, 1e-6);
    expect_near(before.theta[0][1] / after.theta[0][1] - 1, steps, 1e-2);
    uniform_gas_close(&box);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_stress_and_heat_flux_relax_with_the_prandtl_number),
        cmocka_unit_test(test_modes_follow_their_collision_numbers),
        cmocka_unit_test(test_relaxation_laws),
        cmocka_unit_test(test_es_bgk_limits_a_gaussian_that_would_not_exist),
        cmocka_unit_test(test_es_fokker_planck_keeps_its_viscosity_where_it_is_limited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
