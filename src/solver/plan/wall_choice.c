/* Messages name a wall as the case file does, and count the entries of `wall.parts` from 1. */
#include "solver/plan/wall_choice.h"

#include <math.h>
#include <string.h>

#include "base/names.h"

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
        wall->accommodation_tangential == 0 && inert) {
        wall->accommodation = 0;
        wall->accommodation_normal = wall->accommodation_tangential = 1;
    }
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
        if (place->names[0][0]) /* only cut cells know the parts of a surface */
            geometry->kind = MESH_KIND_CUT_CELL;
        for (int d = 0; d < 3; d++)
            scales->one_sided[d] |= is_one_sided(place, d);
        scales->varies_around_axis |= is_bounded(place, 1) || is_bounded(place, 2);
    }
}

static Status check_names(const WallPlace *place, int number, const Surface *surface) {
    if (!surface && place->names[0][0]) /* at a restart */
        return FAIL(STATUS_BAD_INPUT,
                    "entry %d of wall.parts names '%s', but the mesh is body-fitted, and does not tell parts "
                    "apart; start a new run",
                    number, place->names[0]);
    const char *names[SURFACE_MAX_PARTS + 1] = {NULL};
    for (int part = 0; surface && part < surface->part_count; part++)
        names[part] = surface->part_name[part];
    for (int n = 0; n < WALL_PLACE_MOST_NAMES && place->names[n][0]; n++) {
        const char *const *known = names;
        while (*known && strcmp(*known, place->names[n]) != 0)
            known++;
        if (!*known)
            return FAIL(STATUS_BAD_INPUT,
                        "entry %d of wall.parts names '%s', which is no part of the body; %s", number,
                        place->names[n], name_hint(place->names[n], names).text);
    }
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
            return FAIL(STATUS_BAD_INPUT,
                        "entry %d of wall.parts has a range of %c, but the mesh %s; remove it", number,
                        "xyz"[d], obstacle);
    }
    return STATUS_OK;
}

Status walls_check_places(const Case *setup, const Mesh *mesh) {
    int64_t faces[MOST_WALLS];
    wall_count_faces(setup->walls, mesh, faces);
    for (int n = 0; n < setup->wall_part_count; n++) {
        const WallPlace *place = &setup->walls[WALL_COUNT + n].place;
        TRY(check_names(place, n + 1, mesh->surface));
        TRY(check_bounds(place, n + 1, mesh));
        if (faces[WALL_COUNT + n] == 0)
            return FAIL(STATUS_BAD_INPUT,
                        "entry %d of wall.parts has no face of the wall: none has its centre there, or later "
                        "entries take them all; widen it, or remove it",
                        n + 1);
    }
    return STATUS_OK;
}
