#include "case_samples.h"

#include <glob.h>
#include <stdio.h>

#include "base/text.h"
#include "io/case/case_keys.h"
#include "io/case/sections.h"

static Case setup;

static void parse(const char *text, const char *const *overrides) {
    expect_ok(parse_case_text(text, overrides, &setup));
}

static void test_defaults(void **state) {
    (void)state;
    parse(CYLINDER_CASE, OVERRIDES(NULL));
    assert_string_equal(setup.model, "es-bgk");
    assert_true(setup.solver.mode == MODE_STEADY && setup.solver.method == METHOD_IMPLICIT);
    assert_true(setup.resolution == RESOLUTION_NORMAL && setup.energy == ENERGY_REDUCED);
    assert_true(setup.gas.vibrational_temperature == 3371 && setup.freestream.altitude < 0);
    assert_true(setup.walls[0].temperature == 500 && setup.walls[0].accommodation_vibrational == 1);
    assert_true(!setup.initial.given && setup.initial.state.velocity[0] == 3000);
}

static void test_own_gas_between_plates(void **state) {
    (void)state;
    parse(PLATES_CASE, OVERRIDES("wall.high.speed=5"));
    expect_near(setup.gas.prandtl, 2.0 / 3, 1e-15);
    expect_near(setup.freestream.density, 2 / (2077.0 * 300), 1e-15);
    assert_true(setup.walls[0].speed == -5 && setup.walls[1].speed == 5);
    assert_true(setup.walls[1].accommodation_rotational == 0.8 &&
                setup.walls[1].accommodation_vibrational == 0.1);
}

static void test_initial_state(void **state) {
    (void)state;
    parse(BOX_CASE, OVERRIDES(NULL));
    const Initial *initial = &setup.initial;
    expect_near(setup.freestream.density, 5.604e-7, 1e-12);
    expect_near(initial->state.velocity[1], sqrt(1.4 * 287.05 * 195.08), 1e-4);
    assert_true(initial->state.temperature_rotational == 400 &&
                initial->state.temperature_vibrational == 900);
    expect_near(initial->regions[0].state.density, 10 / (287.05 * 800), 1e-15);
    assert_true(initial->regions[0].state.temperature_vibrational == 800 && initial->regions[0].high[0] == 1);
    assert_true(isinf(initial->regions[1].low[0]) && initial->regions[1].low[1] == 0.5);
    assert_true(initial->regions[1].state.velocity[0] == 7 && initial->regions[1].state.velocity[1] == 0);
    assert_true(initial->wave_count == 1 && initial->waves[0].kind == WAVE_SOUND &&
                initial->waves[0].periods[1] == -2);
}

static void test_box_and_settings(void **state) {
    (void)state;
    parse(BOX_CASE, OVERRIDES(NULL));
    const BoundaryRequest *wall = &setup.geometry.boundaries[1];
    assert_true(setup.geometry.dimensions == 2 && setup.geometry.boundary_count == 3);
    assert_true(wall->kind == BOUNDARY_WALL && wall->side == 2 && wall->first_node[0] == 7 &&
                wall->last_node[0] == 17);
    assert_true(setup.gas.z_rot.law == COLLISION_NUMBER_PARKER && setup.gas.z_vib.millikan_white_a == 200);
    assert_true(setup.solver.method == METHOD_IMEX && setup.solver.max_steps == 10000000000);
    assert_true(setup.velocity_grid.points[2] == 24 && setup.output.probes[1][1] == 0.25 &&
                setup.checkpoint_every == 50);
    parse(BOX_CASE, OVERRIDES("geometry={shape: box, size: 2, dimensions: 3}", "mesh.cells=5"));
    assert_true(setup.geometry.size[2] == 2 && setup.geometry.cells[2] == 5);
}

static void test_overrides(void **state) {
    (void)state;
    parse(CYLINDER_CASE,
          OVERRIDES("gas.prandtl=1", "gas.z_rot=7", "freestream.mach=10", "freestream.number_density=1.0d20",
                    "Model=BGK", "mesh.cells=[20, 10]", "solver.max_steps=3", "solver.max_steps=4"));
    assert_true(setup.gas.prandtl == 1 && setup.gas.gas_constant == 296.91 && setup.gas.z_rot.constant == 7);
    expect_near(setup.freestream.speed, 2883.3, 1e-4);
    expect_near(setup.freestream.density, 4.65e-6, 1e-4);
    assert_string_equal(setup.model, "bgk");
    assert_true(setup.geometry.cells[1] == 10 && setup.solver.max_steps == 4);
    parse(CYLINDER_CASE,
          OVERRIDES("freestream.altitude=120e3", "freestream.speed=null", "initial.density=null"));
    assert_true(setup.freestream.temperature == 360 && setup.freestream.speed == 0 && !setup.initial.given);
    parse(BOX_CASE, OVERRIDES("initial.regions.0.density=3", "geometry.size.1=4"));
    assert_true(setup.initial.regions[0].state.density == 3 && setup.geometry.size[1] == 4);
}

static void test_files_are_relative_to_the_case(void **state) {
    (void)state;
    parse(CYLINDER_CASE, OVERRIDES("geometry={shape: stl, file: 'mes \u00E9tudes\\probe.stl', axis: -Z}"));
    assert_string_equal(setup.geometry.file, "/cases/mes \u00E9tudes/probe.stl");
    assert_true(setup.geometry.axis == -3 && setup.geometry.scale == 0);
    parse(CYLINDER_CASE, OVERRIDES("geometry={shape: mesh, file: /grids/a.xyz, axisymmetric: yes}"));
    assert_string_equal(setup.geometry.file, "/grids/a.xyz");
    assert_true(setup.geometry.axisymmetric);
}

static void test_a_lone_file_is_written_as_a_string_and_several_as_a_list(void **state) {
    (void)state;
    static Case again;
    parse(CYLINDER_CASE, OVERRIDES("geometry={shape: stl, file: [bus.stl, /cad/panel.obj], origin: file}"));
    echo_case(&setup, &again);
    assert_string_equal(again.geometry.files[0], "/cases/bus.stl");
    assert_string_equal(again.geometry.files[1], "/cad/panel.obj");
    assert_true(!again.geometry.files[2][0] && again.geometry.origin == ORIGIN_FILE);

    parse(CYLINDER_CASE, OVERRIDES("geometry={shape: stl, file: [bus.stl]}", "mesh.kind=auto"));
    json_t *written = case_to_json(&setup);
    json_t *geometry = json_object_get(written, "geometry");
    assert_string_equal(json_string_value(json_object_get(geometry, "file")), "/cases/bus.stl");
    assert_true(!json_object_get(geometry, "origin") && !json_object_get(written, "mesh"));
    json_decref(written);

    expect_refusal(parse_case_text(CYLINDER_CASE, OVERRIDES("geometry={shape: mesh, file: [a, b]}"), &again),
                   "takes one file");
    expect_refusal(parse_case_text(CYLINDER_CASE, OVERRIDES("geometry={shape: stl, file: [a, a]}"), &again),
                   "listed twice");
}

static void test_untidy_text_gives_the_same_case(void **state) {
    (void)state;
    static Case tidy;
    expect_ok(parse_case_text(CYLINDER_CASE, OVERRIDES(NULL), &tidy));
    parse("\xEF\xBB\xBF---\r\n# Entr\xE9\x65, \x8A\x8F 45\xB0\r\nGas: n2 \r\nmodel: "
          "ES_BGK\r\n\r\nfreestream:\r\n"
          "   density: 1.0D-06\r\n   temperature: \"200.\"\r\n   speed: +3E+3\r\n"
          "geometry: {shape: Cylinder, radius: .15}\r\nwall: {temperature: 0500}\r\nsolver:",
          OVERRIDES(NULL));
    assert_memory_equal(&setup, &tidy, sizeof tidy);
}

static void test_json_reads_back_to_the_same_case(void **state) {
    (void)state;
    static Case again;
    const char *cases[] = {CYLINDER_CASE, PLATES_CASE, BOX_CASE};
    for (int n = 0; n < 3; n++) {
        parse(cases[n], OVERRIDES(NULL));
        echo_case(&setup, &again);
        assert_memory_equal(&setup, &again, sizeof again);
    }
}

static void test_every_input_parses(void **state) {
    (void)state;
    static CaseSource source;
    glob_t found;
    assert_int_equal(glob(SOURCE_DIR "/inputs/*.yaml", 0, NULL, &found), 0);
    for (size_t n = 0; n < found.gl_pathc; n++) {
        expect_ok(case_source_read(found.gl_pathv[n], &source));
        expect_ok(case_parse(&source, &setup));
    }
    globfree(&found);
}

typedef struct {
    const char *page;
    const Key *seen[64];
    int seen_count, key_count;
} Listing;

/* A table that several keys share is listed under the first, with lists of sections coming last. What plates
 * and parts have in common with any wall is listed under `wall`. */
static void expect_listed(Listing *listing, const Section *section, const char *prefix) {
    for (int n = 0; n < listing->seen_count; n++)
        if (listing->seen[n] == section->keys)
            return;
    listing->seen[listing->seen_count++] = section->keys;
    for (const Key *key = section->keys; key->name; key++) {
        if (strncmp(prefix, "wall.", 5) == 0 && key_find(&WALL_SECTION, key->name))
            continue;
        listing->key_count++;
        char path[128] = "", quoted[132] = "";
        text_append(path, sizeof path, "%s%s%s", prefix, prefix[0] ? "." : "", key->name);
        text_append(quoted, sizeof quoted, "`%s`", path);
        if (!strstr(listing->page, quoted))
            fail_msg("docs/case-file.md does not list %s", quoted);
        if (key->type == KEY_SECTION)
            expect_listed(listing, key->section, path);
    }
    for (const Key *key = section->keys; key->name; key++) {
        char path[128] = "";
        text_append(path, sizeof path, "%s%s%s", prefix, prefix[0] ? "." : "", key->name);
        if (key->type == KEY_SECTIONS)
            expect_listed(listing, key->section, path);
    }
}

static void test_the_reference_lists_exactly_the_keys(void **state) {
    (void)state;
    static char first_cells[8192];
    char *page = NULL, *rest = NULL;
    expect_ok(text_read_file(SOURCE_DIR "/docs/case-file.md", CASE_MAX_BYTES, &page));
    bool in_key_table = false;
    for (char *line = strtok_r(page, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        in_key_table = line[0] == '|' && (in_key_table || strncmp(line, "| key |", 7) == 0);
        if (in_key_table)
            text_append(first_cells, sizeof first_cells, "%.*s", (int)strcspn(line + 1, "|"), line + 1);
    }
    free(page);
    Listing listing = {.page = first_cells};
    expect_listed(&listing, &CASE_SECTION, "");
    int quotes = 0;
    for (const char *letter = first_cells; *letter; letter++)
        quotes += *letter == '`';
    assert_int_equal(quotes, 2 * listing.key_count);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_defaults),
        cmocka_unit_test(test_own_gas_between_plates),
        cmocka_unit_test(test_initial_state),
        cmocka_unit_test(test_box_and_settings),
        cmocka_unit_test(test_overrides),
        cmocka_unit_test(test_files_are_relative_to_the_case),
        cmocka_unit_test(test_a_lone_file_is_written_as_a_string_and_several_as_a_list),
        cmocka_unit_test(test_untidy_text_gives_the_same_case),
        cmocka_unit_test(test_json_reads_back_to_the_same_case),
        cmocka_unit_test(test_every_input_parses),
        cmocka_unit_test(test_the_reference_lists_exactly_the_keys),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
