/* One list of calls both writes and reads the header. Its checksum covers the values in this order, and
 * attributes take the names of their members, so a change of either needs a new CHECKPOINT_VERSION. What a
 * version adds comes after all that the earlier ones have. */
#include "io/checkpoint/checkpoint_header.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "io/checkpoint/checkpoint_geometry.h"
#include "mesh/cut/control_volumes.h"
#include "mesh/cut/cut_geometry_check.h"

#define NUMBER(owner, member) hdf5_doubles(hdf5, #member, &(owner)->member, 1)
#define INTEGER(owner, member) hdf5_ints(hdf5, #member, &(owner)->member, 1)

static bool require_range(Hdf5File *hdf5, int value, int low, int high, const char *name) {
    return hdf5_require(hdf5, value >= low && value <= high, name);
}

static void pass_collision_number(Hdf5File *hdf5, const char *group, CollisionNumber *number) {
    hdf5_group(hdf5, group);
    number->law = (CollisionNumberLaw)hdf5_choice(hdf5, "law", (int)number->law);
    NUMBER(number, constant);
    NUMBER(number, parker_limit);
    NUMBER(number, parker_temperature);
    NUMBER(number, millikan_white_a);
    NUMBER(number, millikan_white_b);
}

static void pass_gas(Hdf5File *hdf5, Gas *gas, Freestream *freestream) {
    hdf5_group(hdf5, "/gas");
    hdf5_text(hdf5, "name", gas->name, sizeof gas->name);
    NUMBER(gas, gas_constant);
    NUMBER(gas, viscosity_reference);
    NUMBER(gas, viscosity_temperature);
    NUMBER(gas, viscosity_exponent);
    INTEGER(gas, rotational_dof);
    NUMBER(gas, vibrational_temperature);
    NUMBER(gas, prandtl);
    pass_collision_number(hdf5, "/gas/z_rot", &gas->z_rot);
    pass_collision_number(hdf5, "/gas/z_vib", &gas->z_vib);
    hdf5_group(hdf5, "/freestream");
    NUMBER(freestream, density);
    NUMBER(freestream, temperature);
    NUMBER(freestream, speed);
    NUMBER(freestream, angle_of_attack);
}

static void pass_patch(Hdf5File *hdf5, int index, Patch *patch) {
    char group[32];
    (void)snprintf(group, sizeof group, "/mesh/patch_%d", index);
    hdf5_group(hdf5, group);
    patch->kind = (BoundaryKind)hdf5_choice(hdf5, "kind", (int)patch->kind);
    INTEGER(patch, side);
    hdf5_ints(hdf5, "begin", patch->begin, 3);
    hdf5_ints(hdf5, "end", patch->end, 3);
    INTEGER(patch, wall);
    INTEGER(patch, cut_direction);
    INTEGER(patch, cut_sum);
}

static void pass_mesh(Hdf5File *hdf5, Mesh *mesh) {
    hdf5_group(hdf5, "/mesh");
    INTEGER(mesh, dimensions);
    hdf5_flags(hdf5, "axisymmetric", &mesh->axisymmetric, 1);
    hdf5_ints(hdf5, "cells", mesh->cells, 3);
    require_range(hdf5, mesh->dimensions, 1, 3, "dimensions");
    for (int d = 0; d < 3; d++)
        require_range(hdf5, mesh->cells[d], 1, d < mesh->dimensions ? INT_MAX - 1 : 1, "cells");
    hdf5_flags(hdf5, "mirrored", mesh->mirrored, 3);
    NUMBER(mesh, body_length);
    NUMBER(mesh, reference_area);
    NUMBER(mesh, reference_length);
    hdf5_flags(hdf5, "automatic_extent", &mesh->automatic_extent, 1);
    hdf5_text(hdf5, "note", mesh->note, sizeof mesh->note);
    INTEGER(mesh, patch_count);
    if (require_range(hdf5, mesh->patch_count, 0, MESH_MAX_PATCHES, "patch_count"))
        for (int p = 0; p < mesh->patch_count; p++)
            pass_patch(hdf5, p, &mesh->patches[p]);
}

static void pass_axis(Hdf5File *hdf5, const char *group, Axis *axis) {
    hdf5_group(hdf5, group);
    INTEGER(axis, points);
    require_range(hdf5, axis->points, 0, AXIS_MAX_POINTS, group);
    hdf5_table(hdf5, "nodes", axis->node, axis->points, 1);
    hdf5_table(hdf5, "weights", axis->weight, axis->points, 1);
}

static void pass_grids(Hdf5File *hdf5, CheckpointHeader *header) {
    static const char *const AXES[] = {"/velocity/axis_0", "/velocity/axis_1", "/velocity/axis_2"};
    VelocityAxes *axes = &header->axes;
    hdf5_group(hdf5, "/velocity");
    INTEGER(header, velocities);
    INTEGER(axes, dimensions);
    hdf5_flags(hdf5, "cylindrical", &axes->cylindrical, 1);
    hdf5_flags(hdf5, "mirrored", axes->mirrored, 3);
    NUMBER(axes, ball_centre);
    NUMBER(axes, ball_radius);
    for (int d = 0; d < 3; d++)
        pass_axis(hdf5, AXES[d], &axes->axis[d]);
    hdf5_group(hdf5, "/energy");
    header->energy.form = (EnergyForm)hdf5_choice(hdf5, "form", (int)header->energy.form);
    INTEGER(&header->energy, levels);
    INTEGER(header, unknowns);
    pass_axis(hdf5, "/energy/rotation", &header->energy.rotation);
}

static void pass_progress(Hdf5File *hdf5, Progress *progress, RunPosition *position) {
    hdf5_group(hdf5, "/progress");
    hdf5_long(hdf5, "step", &progress->step);
    NUMBER(progress, time);
    NUMBER(progress, pseudo_cfl);
    hdf5_long(hdf5, "limited_gaussians", &progress->limited_gaussians);
    hdf5_long(hdf5, "unfitted_targets", &progress->unfitted_targets);
    NUMBER(&position->adjustment, refinement);
    NUMBER(&position->adjustment, mesh_enlargement);
    NUMBER(&position->adjustment, velocity_enlargement);
    INTEGER(position, enlargements);
    INTEGER(position, snapshots);
    NUMBER(position, wall_seconds);
}

static bool ends_with_cut_wall(const Mesh *mesh) {
    return mesh->patch_count > 0 && mesh_cut_wall(mesh)->side == SIDE_OF_CUT_WALL;
}

/* A count is refused before anything is allocated for it, if the file is too small for its arrays. */
static bool fits_file(const Hdf5File *hdf5, const CutGeometry *geometry) {
    hsize_t bytes = 0;
    return hdf5->writing ||
           (H5Fget_filesize(hdf5->file, &bytes) >= 0 && checkpoint_geometry_bytes(geometry) <= (double)bytes);
}

static void pass_geometry_counts(Hdf5File *hdf5, const Mesh *mesh, CutGeometry *geometry) {
    geometry->dimensions = geometry->surface.dimensions = mesh->dimensions;
    memcpy(geometry->cells, mesh->cells, sizeof geometry->cells);
    hdf5_group(hdf5, "/surface");
    INTEGER(&geometry->surface, vertex_count);
    INTEGER(&geometry->surface, facet_count);
    INTEGER(&geometry->surface, given_count);
    INTEGER(&geometry->surface, part_count);
    hdf5_group(hdf5, "/cut");
    INTEGER(&geometry->cut, added_count);
    INTEGER(&geometry->cut, volume_count);
    INTEGER(&geometry->cut, aperture_count);
    INTEGER(&geometry->cut, piece_count);
    INTEGER(&geometry->cut, contact_count);
    if (hdf5_ok(hdf5))
        hdf5_require(hdf5,
                     ends_with_cut_wall(mesh) && cut_geometry_counts_are_valid(geometry) &&
                         fits_file(hdf5, geometry),
                     "the counts of the cut cells");
}

static void pass_mixture(Hdf5File *hdf5, Mixture *mixture, Composition *stream) {
    hdf5_group(hdf5, "/mixture");
    INTEGER(mixture, species_count);
    INTEGER(mixture, reaction_count);
    if (!require_range(hdf5, mixture->species_count, 2, GAS_MAX_SPECIES, "species_count") ||
        !require_range(hdf5, mixture->reaction_count, 0, MAX_REACTIONS, "reaction_count"))
        return;
    for (int s = 0; s < mixture->species_count; s++) {
        char group[32];
        (void)snprintf(group, sizeof group, "/mixture/species_%d", s);
        hdf5_group(hdf5, group);
        hdf5_text(hdf5, "name", mixture->species[s].name, sizeof mixture->species[s].name);
    }
    hdf5_group(hdf5, "/freestream");
    hdf5_doubles(hdf5, "mass_fractions", stream->mass_fractions, mixture->species_count);
}

/* A pure gas has no group /mixture, and is the mixture of one. */
static void pass_species(Hdf5File *hdf5, CheckpointHeader *header) {
    bool is_mixture = hdf5->writing ? header->mixture.species_count > 1
                                    : hdf5_ok(hdf5) && H5Lexists(hdf5->file, "/mixture", H5P_DEFAULT) > 0;
    if (is_mixture) {
        pass_mixture(hdf5, &header->mixture, &header->freestream.composition);
        return;
    }
    header->mixture.species_count = 1;
    header->mixture.species[0] = header->gas;
    header->freestream.composition.mass_fractions[0] = 1;
}

/* A patch without names has no group for them. */
static void pass_patch_names(Hdf5File *hdf5, Mesh *mesh) {
    static const char *const ATTRIBUTES[PATCH_NAMES] = {"name", "family", "side"};
    for (int p = 0; p < mesh->patch_count && hdf5_ok(hdf5); p++) {
        char group[48], (*names)[PART_NAME_SIZE] = mesh->patches[p].names;
        (void)snprintf(group, sizeof group, "/mesh/patch_%d/names", p);
        if (hdf5->writing ? !names[PATCH_SIDE_NAME][0] : H5Lexists(hdf5->file, group, H5P_DEFAULT) <= 0)
            continue;
        hdf5_group(hdf5, group);
        for (int n = 0; n < PATCH_NAMES; n++)
            hdf5_text(hdf5, ATTRIBUTES[n], names[n], sizeof names[n]);
    }
}

static void pass_since_version_2(Hdf5File *hdf5, CheckpointHeader *header) {
    hdf5_group(hdf5, "/");
    hdf5_flags(hdf5, "has_distribution", &header->has_distribution, 1);
    hdf5_group(hdf5, "/freestream");
    NUMBER(&header->freestream, sideslip);
    hdf5_group(hdf5, "/progress");
    hdf5_long(hdf5, "floored_cells", &header->progress.floored_cells);
    hdf5_group(hdf5, "/mesh");
    hdf5_text(hdf5, "warnings", header->mesh.warnings, sizeof header->mesh.warnings);
    hdf5_flags(hdf5, "cut_cells", &header->cut_cells, 1);
    hdf5_require(hdf5, header->cut_cells || header->has_distribution, "has_distribution");
    if (header->cut_cells)
        pass_geometry_counts(hdf5, &header->mesh, &header->geometry);
}

bool checkpoint_pass_header(Hdf5File *hdf5, CheckpointHeader *header) {
    header->version = hdf5_choice(hdf5, "format_version", CHECKPOINT_VERSION);
    if (header->version > CHECKPOINT_VERSION)
        return false;
    require_range(hdf5, header->version, 1, CHECKPOINT_VERSION, "format_version");
    hdf5_text(hdf5, "case", header->case_text, sizeof header->case_text);
    int bytes = hdf5_choice(hdf5, "value_bytes", (int)precision_bytes(header->precision));
    header->precision = bytes == (int)sizeof(float) ? PRECISION_SINGLE : PRECISION_DOUBLE;
    pass_gas(hdf5, &header->gas, &header->freestream);
    pass_mesh(hdf5, &header->mesh);
    pass_grids(hdf5, header);
    pass_progress(hdf5, &header->progress, &header->position);
    if (header->version >= 2)
        pass_since_version_2(hdf5, header);
    else
        header->has_distribution = true;
    pass_species(hdf5, header);
    pass_patch_names(hdf5, &header->mesh);
    hdf5_group(hdf5, "/");
    hdf5_pass_checksum(hdf5, "header_checksum");
    return true;
}
