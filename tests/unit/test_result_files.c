/* Boxes, checksums, offsets beyond 32 bits, numbers in tables, and error estimates. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

#include "io/checkpoint/checkpoint_arrays.h"
#include "io/files/checksum.h"
#include "io/files/csv.h"
#include "studies/richardson.h"

static void pieces_follow_one_another_through_a_box(void **state) {
    (void)state;
    Box box = {{2, 1, 5}, {7, 4, 3}};
    for (int limit = 1; limit <= 90; limit++) {
        int64_t next = 0;
        for (Box piece = {0}; box_next_piece(&box, limit, &piece);) {
            assert_in_range(box_size(&piece), 1, limit);
            for (int64_t n = 0; n < box_size(&piece); n++) {
                int index[3];
                box_index(&piece, n, index);
                assert_true(box_contains(&box, index));
                assert_int_equal(box_offset(&box, index), next++);
            }
        }
        assert_int_equal(next, 84);
    }
}

static void the_checksum_sees_every_bit_and_the_order(void **state) {
    (void)state;
    unsigned char record[44] = {1};
    uint64_t good = checksum_record(3, record, sizeof record);
    for (size_t bit = 0; bit < 8 * sizeof record; bit++) {
        record[bit / 8] ^= 1U << bit % 8;
        assert_int_not_equal(checksum_record(3, record, sizeof record), good);
        record[bit / 8] ^= 1U << bit % 8;
    }
    assert_int_not_equal(checksum_record(4, record, sizeof record), good);
    assert_int_not_equal(checksum_record(3, (unsigned char[44]){[8] = 1}, sizeof record), good);
}

enum { VELOCITIES = 10000 };

static void give(const void *context, int64_t offset, double *record) {
    (void)context;
    for (int n = 0; n < 3 * VELOCITIES; n++)
        record[n] = (double)(offset + n);
}

static void compare(const void *context, int64_t offset, double *record) {
    static double expected[3 * VELOCITIES];
    give(context, offset, expected);
    assert_memory_equal(record, expected, sizeof expected);
}

/* The file is sparse: only its last cells are written. */
static void the_distribution_is_stored_past_two_to_the_32_values(void **state) {
    (void)state;
    CheckpointHeader header = {.mesh = {.dimensions = 3, .cells = {60, 50, 50}},
                               .has_distribution = true,
                               .precision = PRECISION_SINGLE,
                               .unknowns = 3,
                               .velocities = VELOCITIES};
    ArrayLayout layout = checkpoint_array_layout(&header, ARRAY_DISTRIBUTION);
    assert_true(box_size(&layout.whole) * layout.values > UINT32_MAX);
    Selection corner = {.box = {{48, 48, 48}, {12, 2, 2}}};
    char path[] = "large-checkpoint-XXXXXX";
    int file = mkstemp(path);
    Hdf5File hdf5;
    hdf5_open(&hdf5, MPI_COMM_SELF, path, HDF5_CREATE);
    hdf5_declare(&hdf5, layout.name, array_value_type(&layout), layout.rank, layout.shape);
    uint64_t written = checkpoint_pass_array(&hdf5, &layout, &corner, give, NULL);
    assert_int_equal(hdf5_close(&hdf5), STATUS_OK);
    hdf5_open(&hdf5, MPI_COMM_SELF, path, HDF5_READ);
    assert_int_equal(unlink(path), 0);
    assert_int_equal(checkpoint_pass_array(&hdf5, &layout, &corner, compare, NULL), written);
    assert_int_equal(hdf5_close(&hdf5), STATUS_OK);
    float last = 0;
    assert_true(lseek(file, -(off_t)sizeof last, SEEK_END) > 18000000000 - 4);
    assert_int_equal(read(file, &last, sizeof last), sizeof last);
    assert_true(last == 47 + 3 * VELOCITIES - 1);
    (void)close(file);
}

static void numbers_read_back_exactly(void **state) {
    (void)state;
    for (int n = -600; n < 600; n++) {
        double value = exp(1.1 * n) * sin(n);
        assert_true(strtod(number_text(value).text, NULL) == value);
    }
    assert_string_equal(number_text(0.1).text, "0.1");
    assert_string_equal(number_text(NAN).text, "");
}

static void extrapolation_finds_the_order_and_the_limit(void **state) {
    (void)state;
    const double spacing[3] = {0.3, 0.21, 0.13};
    for (int quarters = 3; quarters <= 8; quarters++) {
        double values[3];
        for (int n = 0; n < 3; n++)
            values[n] = 5 - 2 * pow(spacing[n], quarters / 4.0);
        ErrorEstimate estimate = richardson_estimate(spacing, values);
        assert_true(fabs(estimate.order - quarters / 4.0) < 1e-9 && fabs(estimate.extrapolated - 5) < 1e-9);
        assert_true(fabs(estimate.error - 1.25 * (5 - values[2])) < 1e-9);
    }
    ErrorEstimate swinging = richardson_estimate(spacing, (double[]){5.2, 4.9, 5.05});
    assert_true(isnan(swinging.order) && swinging.error > 0.3);
    assert_true(richardson_estimate(spacing, (double[]){0, 0, 0}).error == 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pieces_follow_one_another_through_a_box),
        cmocka_unit_test(the_checksum_sees_every_bit_and_the_order),
        cmocka_unit_test(the_distribution_is_stored_past_two_to_the_32_values),
        cmocka_unit_test(numbers_read_back_exactly),
        cmocka_unit_test(extrapolation_finds_the_order_and_the_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
