/* The `geometry` and `mesh` sections. The table of shapes says which of their keys a shape takes and needs.
 */
#include "io/case/sections.h"

#include <limits.h>
#include <string.h>

#include "base/text.h"
#include "mesh/shapes/shape_table.h"

enum { MOST_CELLS_A_SIDE = 1000000 };

static const Range DIMENSIONS_RANGE = {1, 3, ""};
static const Range ROUNDING_RANGE = {0, 1e12, "m"};
static const Range ANGLE_RANGE = {0, 90, "degrees"};
static const Range SCALE_RANGE = {1e-12, 1e12, ""};
static const Range CELLS_RANGE = {1, MOST_CELLS_A_SIDE, ""};
static const Range NODE_RANGE = {1, MOST_CELLS_A_SIDE + 1, ""};

static const Choice DIRECTIONS[] = {{"x", 1},   {"y", 2},  {"z", 3},  {"-x", -1}, {"-y", -2},
                                    {"-z", -3}, {"+x", 1}, {"+y", 2}, {"+z", 3},  {0}};
static const Choice ORIGINS[] = {{"nose", ORIGIN_NOSE}, {"file", ORIGIN_FILE}, {0}};
static const Choice MESH_KINDS[] = {
    {"auto", MESH_KIND_AUTO}, {"body-fitted", MESH_KIND_BODY_FITTED}, {"cut-cell", MESH_KIND_CUT_CELL}, {0}};
static const Choice BOUNDARY_KINDS[] = {{"freestream", BOUNDARY_FREESTREAM},
                                        {"outflow", BOUNDARY_OUTFLOW},
                                        {"wall", BOUNDARY_WALL},
                                        {"slip-wall", BOUNDARY_SLIP_WALL},
                                        {"symmetry", BOUNDARY_SYMMETRY},
                                        {"axis", BOUNDARY_AXIS},
                                        {"periodic", BOUNDARY_PERIODIC},
                                        {0}};

static const Key BOUNDARY_KEYS[] = {
    {KEY_AS("type", KEY_CHOICE, BoundaryRequest, kind), .choices = BOUNDARY_KINDS,
     .flags = KEY_NEEDED | KEY_SHORTHAND},
    {KEY_AS("i", KEY_INT, BoundaryRequest, first_node[0]), .range = &NODE_RANGE, .flags = KEY_INTERVAL},
    {KEY_AS("j", KEY_INT, BoundaryRequest, first_node[1]), .range = &NODE_RANGE, .flags = KEY_INTERVAL},
    {KEY_AS("k", KEY_INT, BoundaryRequest, first_node[2]), .range = &NODE_RANGE, .flags = KEY_INTERVAL},
    {KEY(KEY_TEXT, BoundaryRequest, name)},
    {0},
};
_Static_assert(offsetof(BoundaryRequest, last_node) ==
                   offsetof(BoundaryRequest, first_node) + 3 * sizeof(int),
               "see KEY_INTERVAL");

static Status finish_boundary(const Reading *reading) {
    const BoundaryRequest *boundary = reading->object;
    int direction = boundary->side / 2;
    if (boundary->first_node[direction])
        return NODE_FAIL(reading->node, "%c is constant on this side; give a range of another index",
                         'i' + direction);
    if (boundary->name[0] && boundary->kind != BOUNDARY_WALL)
        return NODE_FAIL(reading->node,
                         "only a boundary of type wall takes a name, for wall.parts; remove it");
    return STATUS_OK;
}

static const Section BOUNDARY_SECTION = {.keys = BOUNDARY_KEYS, .finish = finish_boundary};

#define SIDE_KEY(key_name, number)                                                                           \
    KEY_AS(key_name, KEY_SECTIONS, Geometry, boundaries),                                                    \
        .section = &BOUNDARY_SECTION, .most = GEOMETRY_MAX_BOUNDARIES,                                       \
        .count_offset = offsetof(Geometry, boundary_count), .tag = (number) + 1,                             \
        .tag_offset = offsetof(BoundaryRequest, side)

static const Key SIDE_KEYS[] = {
    {SIDE_KEY("imin", 0)},
    {SIDE_KEY("imax", 1)},
    {SIDE_KEY("jmin", 2)},
    {SIDE_KEY("jmax", 3)},
    {SIDE_KEY("kmin", 4)},
    {SIDE_KEY("kmax", 5)},
    {0},
};
static const Section SIDES_SECTION = {.keys = SIDE_KEYS};

static const char *shape_name(int index) {
    return geometry_shape_at(index) ? geometry_shape_at(index)->name : NULL;
}

static bool takes(const Shape *shape, const Key *key) {
    return ((shape->required | shape->optional) & key->shape_bit) != 0;
}

/* The obstacle of a key that the shape does not take. It lists those that the shape does take. */
static const char *needs_shape(const Case *setup, const void *object, const Key *key) {
    (void)object;
    const Shape *shape = geometry_find_shape(setup->geometry.shape);
    if (takes(shape, key))
        return NULL;
    static _Thread_local char reason[256];
    char keys[200] = "";
    const Section *section = key_find(&MESH_SECTION, key->name) ? &MESH_SECTION : &GEOMETRY_SECTION;
    for (const Key *other = section->keys; other->name; other++)
        if (takes(shape, other))
            text_append(keys, sizeof keys, "%s%s", keys[0] ? ", " : "", other->name);
    reason[0] = '\0';
    text_append(reason, sizeof reason, "here the shape '%s' takes %s; remove the key", shape->name,
                keys[0] ? keys : "nothing");
    return reason;
}

/* One number is a square or a cube; a list sets the dimensions. */
static Status spread_size(const Reading *reading) {
    Geometry *geometry = reading->object;
    int count = node_count(reading->node);
    if (count > 0 && geometry->dimensions > 0 && count != geometry->dimensions)
        return NODE_FAIL(reading->node, "a list of %d conflicts with 'dimensions: %d'; remove dimensions",
                         count, geometry->dimensions);
    if (geometry->dimensions == 0)
        geometry->dimensions = count > 0 ? count : 1;
    for (int direction = 1; count == 0 && direction < geometry->dimensions; direction++)
        geometry->size[direction] = geometry->size[0];
    return STATUS_OK;
}

static Status check_files(const Reading *reading) {
    const Geometry *geometry = reading->object;
    if (geometry->files[1][0] && !geometry_find_shape(geometry->shape)->takes_file_list)
        return NODE_FAIL(reading->node, "the shape '%s' takes one file; only 'stl' and 'outline' take a list",
                         geometry->shape);
    for (int n = 1; n < GEOMETRY_MAX_FILES && geometry->files[n][0]; n++)
        for (int earlier = 0; earlier < n; earlier++)
            if (strcmp(geometry->files[n], geometry->files[earlier]) == 0)
                return NODE_FAIL(reading->node, "'%.200s' is listed twice; keep one", geometry->files[n]);
    return STATUS_OK;
}

#define OF_SHAPES(bit) .shape_bit = (bit), .obstacle = needs_shape

static const Key GEOMETRY_KEYS[] = {
    {KEY(KEY_TEXT, Geometry, shape), .known = shape_name, .flags = KEY_NEEDED | KEY_SHORTHAND},
    {KEY(KEY_INT, Geometry, dimensions), .range = &DIMENSIONS_RANGE, OF_SHAPES(GEOMETRY_DIMENSIONS)},
    {KEY(KEY_FLAG, Geometry, axisymmetric), OF_SHAPES(GEOMETRY_AXISYMMETRIC)},
    {KEY(KEY_DOUBLE, Geometry, radius), .range = &LENGTH_RANGE, OF_SHAPES(GEOMETRY_RADIUS)},
    {KEY(KEY_DOUBLE, Geometry, length), .range = &LENGTH_RANGE, OF_SHAPES(GEOMETRY_LENGTH)},
    {KEY(KEY_DOUBLE, Geometry, nose_radius), .range = &LENGTH_RANGE, OF_SHAPES(GEOMETRY_NOSE_RADIUS)},
    {KEY(KEY_DOUBLE, Geometry, half_angle), .range = &ANGLE_RANGE, OF_SHAPES(GEOMETRY_HALF_ANGLE)},
    {KEY(KEY_DOUBLE, Geometry, shoulder_radius), .range = &ROUNDING_RANGE,
     OF_SHAPES(GEOMETRY_SHOULDER_RADIUS)},
    {KEY(KEY_DOUBLE, Geometry, aft_angle), .range = &ANGLE_RANGE, OF_SHAPES(GEOMETRY_AFT_ANGLE)},
    {KEY(KEY_DOUBLE, Geometry, aft_radius), .range = &ROUNDING_RANGE, OF_SHAPES(GEOMETRY_AFT_RADIUS)},
    {KEY(KEY_DOUBLE, Geometry, gap), .range = &LENGTH_RANGE, OF_SHAPES(GEOMETRY_GAP)},
    {KEY(KEY_DOUBLE, Geometry, size), .range = &LENGTH_RANGE, .most = 3, .convert = spread_size,
     OF_SHAPES(GEOMETRY_SIZE)},
    {KEY_AS("file", KEY_TEXT, Geometry, files), .most = GEOMETRY_MAX_FILES, .convert = check_files,
     OF_SHAPES(GEOMETRY_FILE)},
    {KEY(KEY_DOUBLE, Geometry, scale), .range = &SCALE_RANGE, OF_SHAPES(GEOMETRY_SCALE)},
    {KEY(KEY_CHOICE, Geometry, axis), .choices = DIRECTIONS, OF_SHAPES(GEOMETRY_AXIS)},
    {KEY(KEY_CHOICE, Geometry, up), .choices = DIRECTIONS, OF_SHAPES(GEOMETRY_UP)},
    {KEY(KEY_CHOICE, Geometry, origin), .choices = ORIGINS, .flags = KEY_UNWRITTEN_DEFAULT,
     OF_SHAPES(GEOMETRY_ORIGIN)},
    {KEY_GROUP("boundaries", &SIDES_SECTION), OF_SHAPES(GEOMETRY_BOUNDARIES)},
    {0},
};

static Status finish_geometry(const Reading *reading) {
    Geometry *geometry = reading->object;
    const Shape *shape = geometry_find_shape(geometry->shape);
    for (const Key *key = GEOMETRY_KEYS; key->name; key++)
        if (shape->required & key->shape_bit && !node_child(reading->node, key->name))
            return key_refuse_missing(key, reading->node);
    return STATUS_OK;
}

const Section GEOMETRY_SECTION = {.keys = GEOMETRY_KEYS, .finish = finish_geometry};

/* One number serves every side of a box. */
static Status check_cells(const Reading *reading) {
    Geometry *geometry = reading->object;
    double total = 1;
    for (int direction = 0; direction < 3; direction++) {
        if (reading->node->kind == NODE_SCALAR && geometry->size[direction] > 0)
            geometry->cells[direction] = geometry->cells[0];
        total *= geometry->cells[direction] > 0 ? geometry->cells[direction] : 1;
    }
    if (total > INT_MAX)
        return NODE_FAIL(reading->node, "%.3g cells are more than the limit of %d; use fewer", total,
                         INT_MAX);
    return STATUS_OK;
}

static const Key MESH_KEYS[] = {
    {KEY(KEY_CHOICE, Geometry, kind), .choices = MESH_KINDS, .flags = KEY_UNWRITTEN_DEFAULT,
     OF_SHAPES(GEOMETRY_KIND)},
    {KEY(KEY_INT, Geometry, cells), .range = &CELLS_RANGE, .most = 3, .convert = check_cells,
     OF_SHAPES(GEOMETRY_CELLS)},
    {KEY(KEY_DOUBLE, Geometry, wall_spacing), .range = &LENGTH_RANGE, OF_SHAPES(GEOMETRY_WALL_SPACING)},
    {KEY(KEY_DOUBLE, Geometry, upstream_distance), .range = &LENGTH_RANGE,
     OF_SHAPES(GEOMETRY_UPSTREAM_DISTANCE)},
    {KEY(KEY_DOUBLE, Geometry, distortion), .range = &FRACTION_RANGE, OF_SHAPES(GEOMETRY_DISTORTION)},
    {0},
};

const Section MESH_SECTION = {.keys = MESH_KEYS};
