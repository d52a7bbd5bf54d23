/* From a user's structured grid to the solver's block: its frame, its topology, and its faults. */
#include "grid_samples.h"

#include "mesh/shapes/shape_table.h"
#include "mesh/wall_lines.h"

static void test_any_order_and_sense_of_the_indices(void **state) {
    (void)state;
    static const char *const sides[2][3] = {{"oowf", "wf--oo", "--oowf"}, {"oofw", "fw--oo", "--oofw"}};
    static const int nodes[3][3] = {{9, 5, 2}, {5, 2, 9}, {2, 9, 5}};
    for (int n = 0; n < 12; n++) {
        int shift = n % 3, flip_i = n / 3 % 2, flip_j = n / 6;
        Piece piece = {{nodes[shift][0], nodes[shift][1], nodes[shift][2]},
                       {flip_i, flip_j, 0},
                       {!flip_i, !flip_j, 1},
                       shift};
        Geometry geometry = grid_with(sides[flip_j][shift]);
        write_plot3d(&geometry, 0, forebody, &piece, 1);
        expect_forebody(&geometry, "flat");
    }
}

static void test_a_grid_is_turned_into_the_stream(void **state) {
    (void)state;
    Geometry geometry = grid_with("oo--wf");
    write_plot3d(&geometry, SINGLE, upright_forebody, &WHOLE(9, 2, 5), 1);
    expect_forebody(&geometry, "-z is downstream (if not");
    geometry.axis = -3;
    geometry.up = -1;
    expect_forebody(&geometry, "-z is downstream and its -x is up");
    geometry.up = 2;
    expect_no_mesh(&geometry, "normal to y");
}

static void test_a_wedge_is_axisymmetric(void **state) {
    (void)state;
    Geometry geometry = grid_with("sowfss");
    write_plot3d(&geometry, SINGLE, wedge, &WHOLE(17, 5, 2), 1);
    geometry.scale = 2;
    Mesh *mesh = import(&geometry, "a wedge; imin is an axis");
    assert_true(mesh->axisymmetric && wall_sums(mesh).extent.high[0] < 0);
    expect_near(wall_sums(mesh).area, 8 * M_PI, 2e-3);
    expect_near(mesh->reference_area, 4 * M_PI, 1e-6);
    mesh_destroy(mesh);
}

static void test_a_half_plane_can_be_mirrored_or_revolved(void **state) {
    (void)state;
    Geometry geometry = grid_with("sswf");
    write_plot3d(&geometry, TWO_D, ring, &(Piece){{33, 5, 1}, {0.5, 0, 0}, {1, 1, 1}, 0}, 1);
    for (int revolved = 0; revolved < 2; revolved++) {
        geometry.axisymmetric = revolved;
        Mesh *mesh = import(&geometry, "wall x -1 to 1");
        expect_near(wall_sums(mesh).area, revolved ? 4 * M_PI : 2 * M_PI, 2e-3);
        mesh_destroy(mesh);
        MeshScales inclined = stream_of(10, 0.05, 5);
        expect_refusal(geometry_build_mesh(&geometry, &inclined, &mesh), "angle of attack");
    }
}

static void test_a_half_body_in_3d(void **state) {
    (void)state;
    Geometry geometry = grid_with("--wfss");
    write_plot3d(&geometry, SINGLE, half_shell, &(Piece){{17, 4, 17}, {0, 0, 1}, {1, 1, 0}, 0}, 1);
    Mesh *mesh = import(&geometry, "imax is an axis; moved by -5 m along z");
    assert_true(mesh->dimensions == 3 && mesh->mirrored[2] && !mesh->mirrored[1]);
    expect_near(mesh->reference_area, 16 * sin(M_PI / 16), 1e-5);
    CellLine line = wall_stagnation_line(mesh, (double[]){1, 0, 0});
    expect_near(wall_arc_length(mesh, mesh_patch_at(mesh, 2, line.cell), line.cell), M_PI / 32, 0.01);
    mesh_destroy(mesh);
}

static void test_a_c_grid_joins_itself(void **state) {
    (void)state;
    /* The second starts one cell later, and so has a longer wake on one side. */
    const Piece pieces[] = {
        WHOLE(21, 5, 1), {{20, 5, 1}, {0.05, 0, 0}, {1, 1, 1}, 0}, {{21, 5, 1}, {1, 0, 0}, {0, 1, 1}, 0}};
    for (int n = 0; n < 3; n++) {
        Geometry geometry = grid_with("oowf");
        geometry.boundaries[geometry.boundary_count] =
            (BoundaryRequest){.kind = BOUNDARY_OUTFLOW, .side = 2, .first_node = {19}, .last_node = {20}};
        geometry.boundary_count += n == 1;
        write_plot3d(&geometry, TWO_D, c_grid, &pieces[n], 1);
        Mesh *mesh = import(&geometry, "jmin has a wake cut");
        expect_near(mesh->body_length, 1.01, 1e-12);
        mesh_destroy(mesh);
    }
}

static void test_part_of_a_side_keeps_the_files_indices(void **state) {
    (void)state;
    Geometry geometry = grid_with("oo-f");
    write_plot3d(&geometry, TEXT, forebody, &(Piece){{9, 5, 1}, {1, 0, 0}, {0, 1, 1}, 0}, 1);
    geometry.axis = 1;
    geometry.boundaries[geometry.boundary_count++] =
        (BoundaryRequest){.kind = BOUNDARY_WALL, .side = 2, .first_node = {0}, .last_node = {4}};
    expect_no_mesh(&geometry, "side jmin has no boundary from i = 4 to 9");
    geometry.boundaries[geometry.boundary_count++] =
        (BoundaryRequest){.kind = BOUNDARY_OUTFLOW, .side = 2, .first_node = {4}, .last_node = {10}};
    expect_no_mesh(&geometry, "within 1 to 9");
    geometry.boundaries[geometry.boundary_count - 1].last_node[0] = 0;
    Mesh *mesh = import(&geometry, "y 0.3827 to 1 m");
    expect_near(wall_sums(mesh).area, 6 * sin(M_PI / 16), 1e-12);
    mesh_destroy(mesh);
}

static void test_blocks_that_tile_a_ring(void **state) {
    (void)state;
    const Piece pieces[] = {
        {{5, 3, 2}, {0, 0, 0}, {0.25, 0.5, 1}, 0},
        {{3, 2, 9}, {1, 1, 0}, {0.5, 0.5, 1}, 1},
        {{2, 13, 3}, {0.25, 0.5, 1}, {1, 0, 0}, 2},
        {{9, 3, 2}, {0, 0.5, 0}, {0.5, 1, 1}, 0},
    };
    Geometry geometry = grid_with("--wf");
    write_plot3d(&geometry, MARKERS, ring, pieces, 4);
    Mesh *mesh = import(&geometry, "4 blocks joined into 17 x 5 x 2 nodes, flat; imin joins imax");
    expect_near(wall_sums(mesh).area, 32 * sin(M_PI / 16), 1e-12);
    mesh_destroy(mesh);
    fuzz_geometry_file(&geometry, 300);
    write_plot3d(&geometry, MARKERS, ring, pieces, 3);
    expect_no_mesh(&geometry, "do not tile a single block: block");
}

static void test_faulty_grids_are_refused(void **state) {
    (void)state;
    Geometry geometry = grid_with("oowf");
    write_plot3d(&geometry, 0, tangled, &WHOLE(9, 5, 1), 1);
    expect_no_mesh(&geometry, "cell i = 4, j = 2, k = 1 is tangled");
    const char *const faults[][2] = {{"oosf", "jmin is not a plane"},
                                     {"o-wf", "imax has no boundary"},
                                     {"aowf", "imin is no axis"},
                                     {"ppwf", "are periodic, but"}};
    for (int n = 0; n < 4; n++) {
        geometry = grid_with(faults[n][0]);
        write_plot3d(&geometry, 0, forebody, &WHOLE(9, 5, 1), 1);
        expect_no_mesh(&geometry, faults[n][1]);
    }
    const char *const texts[][2] = {{"1\n90000 90000 90000\n0 0 0", "the limit is"},
                                    {"2 2\n0 1 0 1\n0 0 1", "cut short"},
                                    {"2 2\n0 1 0 1\n0 0 1 1m", "line 3: '1m'"},
                                    {"2 2\n0 1 0 1 2*0 2*1 1 0 1 1", "iblank removes point 2"},
                                    {"", "neither CGNS nor"}};
    for (int n = 0; n < 5; n++) {
        FILE *file = open_scratch_file(&geometry);
        assert_true(fputs(texts[n][0], file) >= 0 && fclose(file) == 0);
        expect_no_mesh(&geometry, texts[n][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_any_order_and_sense_of_the_indices),
        cmocka_unit_test(test_a_grid_is_turned_into_the_stream),
        cmocka_unit_test(test_a_wedge_is_axisymmetric),
        cmocka_unit_test(test_a_half_plane_can_be_mirrored_or_revolved),
        cmocka_unit_test(test_a_half_body_in_3d),
        cmocka_unit_test(test_a_c_grid_joins_itself),
        cmocka_unit_test(test_part_of_a_side_keeps_the_files_indices),
        cmocka_unit_test(test_blocks_that_tile_a_ring),
        cmocka_unit_test(test_faulty_grids_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, remove_scratch_file);
}
