/* Messages name a wall as the case file does, and count the entries of `wall.parts` from 0, as --set does. */
#include "solver/plan/wall_choice.h"

#include <math.h>
#include <string.h>

#include "base/names.h"
#include "mesh/shapes/shape_table.h"

/* A radiating wall's first temperature, which also sizes the grids: a little below the one at which it would
 * radiate the stream's whole kinetic energy. Dense flows bring far less than that to the wall, hence the cap.
 */
static void guess_temperature(const Freestream *stream, WallProperties *wall) {
    const double stefan_boltzmann = 5.67e-8;
    const double fraction = 0.8; /* most of a body is inclined to the stream */
    const double hottest = 1500; /* K, typical of a heat shield */
    double heat_flux = stream->density * pow(stream->speed, 3) / 2;
    double free_molecular = pow(heat_flux / (wall->emissivity * stefan_boltzmann), 0.25);
    wall->temperature = fmax(stream->temperature, fmin(hottest, fraction * free_molecular));
}

/* A CLL wall that accommodates no velocity is the specular one, which keeps every detail of what arrives. */
static void recognise_specular(WallProperties *wall) {
    bool inert = true;
    for (int s = 0; s < GAS_MAX_SPECIES; s++)
        inert &= wall->catalysis[s] == 0;
    if (wall->kernel == WALL_KERNEL_CLL && wall->accommodation_normal == 0 &&
        wall->accommodation_tangential == 0 && inert)
        wall->accommodation = 0;
}

static Status check_wall(const Case *setup, const WallProperties *wall, const char *form) {
    const char *key = wall->place.given ? "wall.parts" : "wall";
    for (int s = 0; s < setup->mixture.species_count; s++)
        if (wall->catalysis[s] > wall->accommodation)
            return FAIL(STATUS_BAD_INPUT,
                        "%s.catalysis is %g for %s, but %s.accommodation is %g; an atom that is "
                        "reflected specularly cannot recombine, so catalysis must not be the larger",
                        key, wall->catalysis[s], setup->mixture.species[s].name, key, wall->accommodation);
    if (setup->energy == ENERGY_REDUCED || (wall->accommodation_rotational == wall->accommodation &&
                                            wall->accommodation_vibrational == wall->accommodation))
        return STATUS_OK;
    if (wall->kernel == WALL_KERNEL_CLL || wall->accommodation_translational < 1)
        return FAIL(STATUS_BAD_INPUT,
                    "energy: %s needs %s.accommodation_rotational and %s.accommodation_vibrational to be %g "
                    "at this wall; use energy: reduced",
                    form, key, key, wall->accommodation);
    return FAIL(STATUS_BAD_INPUT, "energy: %s takes one %s.accommodation for all modes; use energy: reduced",
                form, key);
}

Status walls_accept(Case *setup, const char *form) {
    /* It accommodates nothing, so its temperature is only reported. */
    setup->walls[WALL_SLIP] = wall_specular(setup->freestream.temperature);
    for (WallProperties *wall = setup->walls; wall < setup->walls + MOST_WALLS; wall++) {
        if (wall->emissivity > 0 && wall->temperature == 0)
            guess_temperature(&setup->freestream, wall);
        recognise_specular(wall);
        TRY(check_wall(setup, wall, form));
    }
    return STATUS_OK;
}

static bool is_bounded(const WallPlace *place, int d) {
    return isfinite(place->low[d]);
}

static bool is_one_sided(const WallPlace *place, int d) {
    return place->low[d] != -place->high[d];
}

void walls_constrain_mesh(const Case *setup, Geometry *geometry, MeshScales *scales) {
    for (int n = 0; n < setup->wall_part_count; n++) {
        const WallPlace *place = &setup->walls[WALL_COUNT + n].place;
        scales->names_walls |= place->names[0][0] != 0;
        for (int d = 0; d < 3; d++)
            scales->one_sided[d] |= is_one_sided(place, d);
        scales->varies_around_axis |= is_bounded(place, 1) || is_bounded(place, 2);
    }
    if (scales->names_walls && geometry_find_shape(geometry->shape)->walls != WALLS_FROM_BOUNDARIES)
        geometry->kind = MESH_KIND_CUT_CELL; /* only they know the parts of a surface */
}

enum { MOST_KNOWN_NAMES = SURFACE_MAX_PARTS + PATCH_NAMES * MESH_MAX_PATCHES };

/* Returns where the name is in a list that ends with NULL, or else that end. */
static const char **find_name(const char **names, const char *name) {
    while (*names && strcmp(*names, name) != 0)
        names++;
    return names;
}

static void list_names(const Mesh *mesh, const char *names[MOST_KNOWN_NAMES + 1]) {
    for (int part = 0; mesh->surface && part < mesh->surface->part_count; part++)
        names[part] = mesh->surface->part_name[part];
    for (const Patch *patch = mesh->patches; patch < mesh->patches + mesh->patch_count; patch++)
        for (int n = 0; n < PATCH_NAMES; n++)
            if (patch->names[n][0])
                *find_name(names, patch->names[n]) = patch->names[n];
}

static Status check_names(const WallPlace *place, int number, const Mesh *mesh) {
    const char *names[MOST_KNOWN_NAMES + 1] = {NULL};
    list_names(mesh, names);
    if (!names[0] && place->names[0][0] && mesh_has_wall(mesh, WALL_MAIN))
        return FAIL(STATUS_BAD_INPUT,
                    "wall.parts.%d names '%s', but the run began without names, and its mesh has "
                    "none; start a new run from it with --from",
                    number, place->names[0]);
    for (int n = 0; n < WALL_PLACE_MOST_NAMES && place->names[n][0] && names[0]; n++)
        if (!*find_name(names, place->names[n]))
            return FAIL(STATUS_BAD_INPUT, "wall.parts.%d names '%s', which is no %s; %s", number,
                        place->names[n], mesh->surface ? "part of the body" : "wall of the mesh",
                        name_hint(place->names[n], names).text);
    return STATUS_OK;
}

static Status check_bounds(const WallPlace *place, int number, const Mesh *mesh) {
    for (int d = 0; d < 3; d++) {
        const char *obstacle = NULL;
        if (d > 0 && mesh->axisymmetric && is_bounded(place, d))
            obstacle = "is axisymmetric";
        else if (d >= mesh->dimensions && is_bounded(place, d))
            obstacle = "does not extend that way";
        else if (mesh->mirrored[d] && is_one_sided(place, d))
            obstacle = "covers only one half of the body that way, and mirrors it";
        if (obstacle)
            return FAIL(STATUS_BAD_INPUT, "wall.parts.%d has a range of %c, but the mesh %s; remove it",
                        number, "xyz"[d], obstacle);
    }
    return STATUS_OK;
}

Status walls_check_places(const Case *setup, const Mesh *mesh) {
    int64_t faces[MOST_WALLS];
    wall_count_faces(setup->walls, mesh, faces);
    for (int n = 0; n < setup->wall_part_count; n++) {
        const WallPlace *place = &setup->walls[WALL_COUNT + n].place;
        TRY(check_names(place, n, mesh));
        TRY(check_bounds(place, n, mesh));
        if (faces[WALL_COUNT + n] == 0)
            return FAIL(STATUS_BAD_INPUT,
                        "wall.parts.%d has no face of the wall: none has its centre there, or later "
                        "entries take them all; widen it, or remove it",
                        n);
    }
    return STATUS_OK;
}
