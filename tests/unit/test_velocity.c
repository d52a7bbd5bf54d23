#include "uniform_gas.h"

#include "solver/plan/planner.h"
#include "transport/walls/specular.h"
#include "velocity/quadrature_check.h"

#define SPHERE_CASE                                                                                          \
    "gas: N2\nfreestream: {density: 1.0e-6, temperature: 200, mach: 25}\ngeometry: {shape: sphere, radius: " \
    "1}\nwall: {temperature: 1000}\n"

static Plan *plan_of(const char *text, const char *const *overrides) {
    static Case setup;
    Plan *plan = NULL;
    expect_ok(parse_case_text(text, overrides, &setup));
    expect_ok(plan_create(&setup, PLAN_AS_GIVEN, &plan));
    return plan;
}

static void test_energy_inverts_from_a_wind_tunnel_to_reentry(void **state) {
    (void)state;
    Plan *plan = plan_of(CYLINDER_CASE, OVERRIDES(NULL));
    const Gas *gas = &plan->setup.gas;
    for (int n = 0; n < 24; n++) {
        double temperature = 13 * pow(1.5, n);
        expect_near(gas_temperature(gas, gas_energy(gas, temperature)), temperature, 1e-14);
        expect_near(gas_vibrational_mode_temperature(gas, gas_vibrational_energy(gas, temperature)),
                    temperature, 1e-13);
        double slope = (gas_energy(gas, temperature * 1.0001) - gas_energy(gas, temperature * 0.9999)) /
                       (0.0002 * temperature);
        expect_near(gas_heat_capacity(gas, temperature), slope, 1e-7);
    }
    plan_destroy(plan);
}

/* One grid, of under 60 points, for Gaussians whose widths differ thirtyfold. */
static void test_stretched_axes_keep_spectral_accuracy(void **state) {
    (void)state;
    Stretching stretching = {1, {0}, {0.6}, 0.2, 20};
    static Axis line, radial;
    assert_true(axis_stretched(&stretching, -220, 220, &line) && axis_radial(&stretching, 220, &radial));
    assert_true(line.points < 60);
    for (int width = 1; width <= 30; width++) {
        double sum = 0, radial_sum = 0;
        for (int n = 0; n < line.points; n++)
            sum += line.weight[n] * pow(line.node[n] / width, 6) * exp(-pow(line.node[n] / width, 2) / 2);
        for (int n = 0; n < radial.points; n++)
            radial_sum += radial.weight[n] * exp(-pow(radial.node[n] / width, 2) / 2);
        expect_near(sum, 15 * sqrt(2 * M_PI) * width, 1e-4);
        expect_near(radial_sum, width * width, 1e-6);
    }
}

static void expect_mirrored_blocks(const VelocityGrid *grid) {
    for (int node = 0; node < grid->nodes; node++) {
        int block = grid->slot[node] / BLOCK_LANES, lane = grid->slot[node] % BLOCK_LANES;
        assert_int_equal(grid->slot_node[grid->slot[node]], node);
        for (int d = 0; d < 3; d++) {
            const double *image =
                grid->velocity[grid->slot_node[grid->mirror_block[block][d] * BLOCK_LANES + lane]];
            for (int e = 0; e < 3; e++)
                expect_near(image[e], (e == d && grid->axes.mirrored[d] ? -1 : 1) * grid->velocity[node][e],
                            1e-13);
        }
    }
}

static void test_automatic_grids_are_small_and_hold_their_states(void **state) {
    (void)state;
    Plan *plans[] = {
        plan_of(CYLINDER_CASE, OVERRIDES("freestream.mach=25")),
        plan_of(CYLINDER_CASE, OVERRIDES("freestream.mach=35", "freestream.temperature=13")),
        plan_of(SPHERE_CASE, OVERRIDES(NULL)),
        plan_of(SPHERE_CASE, OVERRIDES("freestream.angle_of_attack=20")),
    };
    static const int MOST_NODES[] = {2000, 2000, 10000, 10000};
    for (int n = 0; n < 4; n++) {
        assert_in_range(plans[n]->grid->nodes, 100, MOST_NODES[n]);
        assert_true(plans[n]->quadrature_error < (n < 3 ? 0.02 : 0.06));
        expect_mirrored_blocks(plans[n]->grid);
        plan_destroy(plans[n]);
    }
}

static void test_fit_gives_exact_moments_on_a_coarse_grid(void **state) {
    (void)state;
    static UniformGas box;
    uniform_gas_open(&box, "gas=Ar", "es-bgk", ENERGY_REDUCED, 3, 1.5);
    double sigma = thermal_speed(&box), theta = sigma * sigma;
    assert_true(quadrature_error(box.grid, (double[3]){0}, theta, false) > 1e-3);
    for (int trial = 0; trial < 20; trial++) {
        double velocity[3], covariance[3][3];
        for (int d = 0; d < 3; d++) {
            velocity[d] = sigma * random_between(-1, 1);
            for (int e = 0; e <= d; e++)
                covariance[d][e] = covariance[e][d] =
                    theta * (e == d ? random_between(1, 2) : random_between(-0.2, 0.2));
        }
        Target target = {.density = 1};
        assert_true(gaussian_fit(&box.phase, velocity, (const double(*)[3])covariance, 1e-13, box.memory,
                                 &target.gaussian));
        collider_store(&box.collider, &target, 1, &box.table, 0);
        apply_table(&box);
        CellState found = state_of(&box, 0);
        expect_near(found.density, 1, 1e-14);
        for (int n = 0; n < 9; n++)
            assert_true(fabs(found.velocity[n / 3] - velocity[n / 3]) < 1e-13 * sigma &&
                        fabs(found.theta[n / 3][n % 3] - covariance[n / 3][n % 3]) < 1e-13 * theta);
    }
    Gaussian unresolved;
    assert_false(gaussian_fit(&box.phase, (double[3]){0},
                              (const double[3][3]){{theta / 100}, {0, theta}, {0, 0, theta}}, 1e-13,
                              box.memory, &unresolved));
    uniform_gas_close(&box);
}

static void test_specular_reflection_returns_mass_momentum_and_energy(void **state) {
    (void)state;
    static UniformGas box;
    uniform_gas_open(&box, "gas=Ar", "bgk", ENERGY_REDUCED, 3, 0.7);
    double sigma = thermal_speed(&box), outward[3] = {0.48, -0.6, 0.64}, flux[2][5] = {{0}};
    add_maxwellian(&box, 0, gas_equilibrium_state(GAS_DENSITY, sigma, GAS_TEMPERATURE));
    distribution_get_cell(&box.f, 0, box.values);
    double *reflected = ARENA_NEW(&box.arena, double, box.grid->nodes);
    specular_reflect(&box.phase, outward, box.values, reflected);
    for (int node = 0; node < box.grid->nodes; node++) {
        const double *v = box.grid->velocity[node];
        double speed = vector_dot(v, outward),
               crossing = fabs(speed) * (speed > 0 ? box.values[node] : reflected[node]);
        assert_true(speed > 0 ? reflected[node] == 0 : reflected[node] >= 0);
        double *sums = flux[speed > 0];
        sums[3] += crossing;
        sums[4] += crossing * vector_dot(v, v);
        for (int d = 0; d < 3; d++)
            sums[d] += crossing * (v[d] - 2 * fmax(speed, 0) * outward[d]);
    }
    expect_near(flux[0][3], flux[1][3], 1e-13);
    expect_near(flux[0][4], flux[1][4], 1e-9);
    assert_true(vector_distance(flux[0], flux[1]) < 1e-6 * flux[1][3] * sigma);
    uniform_gas_close(&box);
}

static void test_offsets_pass_two_to_the_31(void **state) {
    (void)state;
    PhaseSpace phase = {.cell_bytes = (size_t)3 * BLOCK_LANES * sizeof(float)};
    Distribution f = {.phase = &phase, .cells = 200000};
    assert_true(distribution_offset(&f, 999, 199999) == (1000 * 200000ULL - 1) * 384);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_energy_inverts_from_a_wind_tunnel_to_reentry),
        cmocka_unit_test(test_stretched_axes_keep_spectral_accuracy),
        cmocka_unit_test(test_automatic_grids_are_small_and_hold_their_states),
        cmocka_unit_test(test_fit_gives_exact_moments_on_a_coarse_grid),
        cmocka_unit_test(test_specular_reflection_returns_mass_momentum_and_energy),
        cmocka_unit_test(test_offsets_pass_two_to_the_31),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
