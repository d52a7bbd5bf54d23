/* The `wall` section: one wall's keys and the `parts` that have walls of their own, or the keys of a `low`
 * and a `high` wall for shapes that have two. */
#include "io/case/sections.h"

#include <math.h>

#include "io/case/mixture_keys.h"
#include "mesh/shapes/shape_table.h"

static ShapeWalls walls_of(const Case *setup) {
    return geometry_find_shape(setup->geometry.shape)->walls;
}

const char *wall_obstacle(const Case *setup, const void *object, const Key *key) {
    (void)object, (void)key;
    return walls_of(setup) == WALLS_NONE ? "this shape has no wall; remove the key" : NULL;
}

static const char *needs_one_wall(const Case *setup, const void *object, const Key *key) {
    (void)object, (void)key;
    return walls_of(setup) == WALLS_LOW_AND_HIGH ? "this shape has two walls; put it under 'low' and 'high'"
                                                 : NULL;
}

static const char *needs_two_walls(const Case *setup, const void *object, const Key *key) {
    return needs_one_wall(setup, object, key) ? NULL
                                              : "this shape has one wall; put its keys right under 'wall'";
}

static const char *needs_maxwell(const Case *setup, const void *object, const Key *key) {
    (void)setup, (void)key;
    return ((const WallProperties *)object)->kernel == WALL_KERNEL_CLL
               ? "'model: cll' takes accommodation_normal and accommodation_tangential in its place"
               : NULL;
}

static const char *needs_cll(const Case *setup, const void *object, const Key *key) {
    return needs_maxwell(setup, object, key) ? NULL
                                             : "it belongs to 'model: cll'; add that, or remove the key";
}

/* The same obstacles, for the keys right under `wall`. */
#define WITH_ONE_WALL(obstacle)                                                                              \
    static const char *one_wall_##obstacle(const Case *setup, const void *object, const Key *key) {          \
        const char *found = needs_one_wall(setup, object, key);                                              \
        return found ? found : obstacle(setup, object, key);                                                 \
    }
WITH_ONE_WALL(needs_maxwell)
WITH_ONE_WALL(needs_cll)
WITH_ONE_WALL(needs_mixture)

static Status spread_accommodation(const Reading *reading) {
    WallProperties *wall = reading->object;
    wall->accommodation_rotational = wall->accommodation_vibrational = wall->accommodation;
    return STATUS_OK;
}

static Status start_wall(const Reading *reading) {
    WallProperties *wall = reading->object;
    *wall = wall_specular(0);
    wall->accommodation = 1;
    return spread_accommodation(reading);
}

static bool has_temperature(const WallProperties *wall) {
    return wall->temperature > 0 || wall->emissivity > 0;
}

static Status finish_wall(const Reading *reading) {
    const WallProperties *wall = reading->object;
    if (wall->accommodation < 1 && wall->accommodation_translational < 1)
        return NODE_FAIL(
            node_child(reading->node, "accommodation_translational"),
            "this wall is wholly diffuse, but 'accommodation' makes it partly specular; keep one");
    if (has_temperature(wall))
        return STATUS_OK;
    return NODE_FAIL(reading->node, "the key 'temperature' is missing; add it in K, or an emissivity");
}

static const Choice KERNELS[] = {{"maxwell", WALL_KERNEL_MAXWELL}, {"cll", WALL_KERNEL_CLL}, {0}};

#define FRACTION_KEY(field, hindrance)                                                                       \
    KEY(KEY_DOUBLE, WallProperties, field), .range = &FRACTION_RANGE, .obstacle = (hindrance)
// clang-format off
#define SURFACE_KEYS(of_all, of_maxwell, of_cll, of_mixture) \
    {KEY(KEY_DOUBLE, WallProperties, temperature), .range = &TEMPERATURE_RANGE, .obstacle = (of_all)}, \
    {KEY_AS("model", KEY_CHOICE, WallProperties, kernel), .choices = KERNELS, .obstacle = (of_all), \
     .flags = KEY_UNWRITTEN_DEFAULT}, \
    {FRACTION_KEY(accommodation, of_maxwell), .convert = spread_accommodation}, \
    {FRACTION_KEY(accommodation_translational, of_maxwell), .flags = KEY_UNWRITTEN_DEFAULT}, \
    {FRACTION_KEY(accommodation_normal, of_cll)}, \
    {FRACTION_KEY(accommodation_tangential, of_cll)}, \
    {FRACTION_KEY(accommodation_rotational, of_all)}, \
    {FRACTION_KEY(accommodation_vibrational, of_all)}, \
    {FRACTION_KEY(emissivity, of_all)}, \
    {KEY(KEY_CUSTOM, WallProperties, catalysis), .custom = &CATALYSIS_VALUE, .obstacle = (of_mixture)}
// clang-format on
#define OWN_SURFACE_KEYS SURFACE_KEYS(NULL, needs_maxwell, needs_cll, needs_mixture)

static const Key PLATE_KEYS[] = {
    OWN_SURFACE_KEYS,
    {KEY(KEY_DOUBLE, WallProperties, speed), .range = &VELOCITY_RANGE},
    {0},
};
static const Section PLATE_SECTION = {.keys = PLATE_KEYS, .start = start_wall, .finish = finish_wall};

static const char *needs_names(const Case *setup, const void *object, const Key *key) {
    (void)object, (void)key;
    if (walls_of(setup) == WALLS_FROM_BOUNDARIES)
        return NULL;
    if (!setup->geometry.file[0])
        return "only the shapes stl, outline, mesh and box have names on their walls; give ranges of x, y or "
               "z";
    return setup->geometry.kind == MESH_KIND_BODY_FITTED
               ? "a body-fitted mesh does not tell parts apart; remove mesh.kind, or give ranges of x, y or z"
               : NULL;
}

#define RANGE_KEY(key_name, d)                                                                               \
    KEY_AS(key_name, KEY_DOUBLE, WallProperties, place.low[d]), .range = &POSITION_RANGE,                    \
                                                                .flags = KEY_INTERVAL

static const Key PART_KEYS[] = {
    {KEY_AS("name", KEY_TEXT, WallProperties, place.names), .most = WALL_PLACE_MOST_NAMES,
     .obstacle = needs_names},
    {RANGE_KEY("x", 0)},
    {RANGE_KEY("y", 1)},
    {RANGE_KEY("z", 2)},
    OWN_SURFACE_KEYS,
    {0},
};
_Static_assert(offsetof(WallPlace, high) == offsetof(WallPlace, low) + 3 * sizeof(double),
               "see KEY_INTERVAL");

static Status start_part(const Reading *reading) {
    TRY(start_wall(reading));
    ((WallProperties *)reading->object)->place = (WallPlace){
        .given = true, .low = {-INFINITY, -INFINITY, -INFINITY}, .high = {INFINITY, INFINITY, INFINITY}};
    return STATUS_OK;
}

static Status finish_part(const Reading *reading) {
    const WallPlace *place = &((const WallProperties *)reading->object)->place;
    bool bounded = isfinite(place->low[0]) || isfinite(place->low[1]) || isfinite(place->low[2]);
    if (!bounded && !place->names[0][0])
        return NODE_FAIL(reading->node, "say where this wall is, with 'name' or a range of x, y or z");
    return finish_wall(reading);
}

static const Section PART_SECTION = {.keys = PART_KEYS, .start = start_part, .finish = finish_part};

#define PLATE_KEY(key_name, index)                                                                           \
    KEY_GROUP(key_name, &PLATE_SECTION), .offset = (index) * sizeof(WallProperties),                         \
                                         .obstacle = needs_two_walls

static const Key WALL_KEYS[] = {
    SURFACE_KEYS(needs_one_wall, one_wall_needs_maxwell, one_wall_needs_cll, one_wall_needs_mixture),
    {.name = "parts",
     .type = KEY_SECTIONS,
     .section = &PART_SECTION,
     .offset = WALL_COUNT * sizeof(WallProperties),
     .size = MOST_WALL_PARTS * sizeof(WallProperties),
     .most = MOST_WALL_PARTS,
     .count_offset = offsetof(Case, wall_part_count) - offsetof(Case, walls),
     .obstacle = needs_one_wall},
    {PLATE_KEY("low", 0)},
    {PLATE_KEY("high", 1)},
    {0}};

/* The walls that only a mesh file declares are checked once it has been read. */
static bool has_known_wall(const Case *setup) {
    bool found = walls_of(setup) != WALLS_FROM_BOUNDARIES;
    for (int n = 0; n < setup->geometry.boundary_count; n++)
        found |= setup->geometry.boundaries[n].kind == BOUNDARY_WALL;
    return found;
}

static Status finish_walls(const Reading *reading) {
    WallProperties *walls = reading->object;
    if (walls_of(reading->setup) == WALLS_LOW_AND_HIGH)
        return STATUS_OK;
    walls[1] = walls[0];
    return has_known_wall(reading->setup) || reading->node->first ? finish_wall(reading) : STATUS_OK;
}

static bool is_wall_given(const Case *setup) {
    return has_temperature(&setup->walls[0]);
}

const Section WALL_SECTION = {
    .keys = WALL_KEYS, .start = start_wall, .finish = finish_walls, .is_written = is_wall_given};
