#include "case_samples.h"

#include "gas/atmosphere.h"
#include "gas/species.h"

/* Values of the U.S. Standard Atmosphere, 1976, by geometric altitude in km. */
static void test_published_values(void **state) {
    (void)state;
    static const double TABLE[][3] = {
        {0, 288.15, 1.225},          {10, 223.252, 0.41351},   {20, 216.65, 8.8910e-2},
        {30, 226.509, 1.8410e-2},    {50, 270.65, 1.0269e-3},  {70, 219.585, 8.2828e-5},
        {85.9999, 186.87, 6.958e-6}, {100, 195.08, 5.604e-7},  {130, 469.27, 8.152e-9},
        {200, 854.56, 2.541e-10},    {500, 999.24, 5.215e-13}, {1000, 1000, 3.561e-15}};
    for (size_t n = 0; n < sizeof TABLE / sizeof *TABLE; n++) {
        expect_near(atmosphere_temperature(1000 * TABLE[n][0]), TABLE[n][1], 5e-5);
        expect_near(atmosphere_density(1000 * TABLE[n][0]), TABLE[n][2], 1e-4);
    }
}

static void test_published_densities_between_the_stored_ones(void **state) {
    (void)state;
    expect_near(atmosphere_density(175e3), 6.339e-10, 3e-3);
    expect_near(atmosphere_density(450e3), 1.184e-12, 3e-3);
}

static void test_density_falls_without_jumps(void **state) {
    (void)state;
    for (int altitude = 10; altitude <= ATMOSPHERE_TOP; altitude += 10) {
        double ratio = atmosphere_density(altitude) / atmosphere_density(altitude - 10);
        assert_true(ratio < 1 && ratio > 0.998);
        expect_near(atmosphere_temperature(altitude), atmosphere_temperature(altitude - 10), 6e-4);
    }
}

static void test_air_stores_energy_like_its_mixture(void **state) {
    (void)state;
    const Gas *nitrogen = species_at(0), *oxygen = species_at(1), *air = species_at(3);
    for (int temperature = 1000; temperature <= 8000; temperature += 100) {
        double mixture = 0.78084 * gas_vibrational_energy(nitrogen, temperature) / nitrogen->gas_constant +
                         0.20948 * gas_vibrational_energy(oxygen, temperature) / oxygen->gas_constant;
        expect_near(gas_energy(air, temperature), air->gas_constant * (2.5 * temperature + mixture), 3e-3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_published_values),
        cmocka_unit_test(test_published_densities_between_the_stored_ones),
        cmocka_unit_test(test_density_falls_without_jumps),
        cmocka_unit_test(test_air_stores_energy_like_its_mixture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
