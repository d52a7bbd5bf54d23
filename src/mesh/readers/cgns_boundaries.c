/* Turns each BCType into a kind of boundary (SIDS, "Boundary Conditions"). The file says where each kind is,
 * and the case gives the values there. Connections only matter if they are periodic: where zones abut, or a
 * zone meets itself, the nodes show it. */
#include "mesh/readers/cgns_boundaries.h"

#include <string.h>

#include "base/text.h"
#include "mesh/readers/cgns_coordinates.h"
#include "mesh/readers/cgns_point_set.h"

/* The types that are left out, such as BCGeneral, BCDirichlet and BCNeumann, do not tell what is there. */
static const struct {
    const char *type;
    BoundaryKind kind;
} KINDS[] = {
    {"BCWall", BOUNDARY_WALL},
    {"BCWallViscous", BOUNDARY_WALL},
    {"BCWallViscousHeatFlux", BOUNDARY_WALL},
    {"BCWallViscousIsothermal", BOUNDARY_WALL},
    {"BCWallInviscid", BOUNDARY_SLIP_WALL},
    {"BCFarfield", BOUNDARY_FREESTREAM},
    {"BCInflow", BOUNDARY_FREESTREAM},
    {"BCInflowSubsonic", BOUNDARY_FREESTREAM},
    {"BCInflowSupersonic", BOUNDARY_FREESTREAM},
    {"BCTunnelInflow", BOUNDARY_FREESTREAM},
    {"BCExtrapolate", BOUNDARY_OUTFLOW},
    {"BCOutflow", BOUNDARY_OUTFLOW},
    {"BCOutflowSubsonic", BOUNDARY_OUTFLOW},
    {"BCOutflowSupersonic", BOUNDARY_OUTFLOW},
    {"BCTunnelOutflow", BOUNDARY_OUTFLOW},
    {"BCSymmetryPlane", BOUNDARY_SYMMETRY},
    {"BCAxisymmetricWedge", BOUNDARY_AXIS},
    {"BCDegenerateLine", BOUNDARY_AXIS},
    {"BCDegeneratePoint", BOUNDARY_AXIS},
    {"BCSymmetryPolar", BOUNDARY_AXIS},
};

/* False if the node is NULL, or its type is not among KINDS. */
static bool find_kind(const CgnsNode *typed, BoundaryKind *kind) {
    for (size_t n = 0; typed && n < sizeof KINDS / sizeof *KINDS; n++)
        if (strcmp(typed->text, KINDS[n].type) == 0) {
            *kind = KINDS[n].kind;
            return true;
        }
    return false;
}

static const CgnsNode *follow_path(const CgnsNode *node, const char *path) {
    while (node && *path) {
        char name[CGNS_NODE_NAME_SIZE] = "";
        size_t length = strcspn(path, "/");
        text_append(name, sizeof name, "%.*s", (int)length, path);
        node = length > 0 ? cgns_child_named(node, name) : node;
        path += length + (path[length] == '/');
    }
    return node;
}

/* Of the family that a FamilyName names, by its path from the base or from the root; or else of the nearest
 * family around that one. */
static const CgnsNode *family_condition(const CgnsNode *base, const CgnsNode *name) {
    const CgnsNode *family = follow_path(base, name->text);
    if (!family)
        family = follow_path(base->parent, name->text);
    if (!family && strrchr(name->text, '/')) /* the base may have been renamed since */
        family = follow_path(base, strrchr(name->text, '/'));
    return cgns_inherited(family, "FamilyBC_t");
}

/* The boundary itself if its type tells what it is, and otherwise the condition of a family of it that does.
 */
static const CgnsNode *governing_condition(const CgnsNode *base, const CgnsNode *boundary) {
    BoundaryKind kind;
    const CgnsNode *condition = boundary;
    for (const CgnsNode *child = boundary->first_child; child; child = child->next_sibling) {
        bool names_family =
            strcmp(child->label, "FamilyName_t") == 0 || strcmp(child->label, "AdditionalFamilyName_t") == 0;
        if (names_family && !find_kind(condition, &kind) && family_condition(base, child))
            condition = family_condition(base, child);
    }
    return condition;
}

static bool is_data_set(const CgnsNode *node) {
    return strcmp(node->label, "BCDataSet_t") == 0 || strcmp(node->label, "FamilyBCDataSet_t") == 0;
}

/* A data set's simple type says what a general one, such as BCWall or BCGeneral, stands for. */
static const CgnsNode *most_specific(const CgnsNode *condition) {
    BoundaryKind kind;
    if (find_kind(condition, &kind) && strcmp(condition->text, "BCWall") != 0)
        return condition;
    for (const CgnsNode *child = condition->first_child; child; child = child->next_sibling)
        if (is_data_set(child) && find_kind(child, &kind))
            return child;
    return condition;
}

static void warn_of_values(const CgnsNode *condition, GridFile *grid) {
    for (const CgnsNode *child = condition->first_child; child; child = child->next_sibling)
        if (is_data_set(child) && cgns_child_labelled(child, "BCData_t"))
            grid_warn(grid, cgns_path(child).text,
                      "holds values that are not used: the case gives the wall and the freestream");
    const CgnsNode *area = cgns_child_labelled(cgns_child_labelled(condition, "BCProperty_t"), "Area_t");
    if (area)
        grid_warn(grid, cgns_path(area).text, "is not used: there is no model of bleed or capture areas");
}

/* A family may be given by its path, which ends with its name. */
static void take_names(const CgnsNode *node, BoundaryRequest *request) {
    text_append(request->name, sizeof request->name, "%s", node->name);
    const CgnsNode *family = cgns_child_labelled(node, "FamilyName_t");
    if (!family)
        return;
    const char *slash = strrchr(family->text, '/');
    text_append(request->family, sizeof request->family, "%s", slash ? slash + 1 : family->text);
}

static Status read_condition(const CgnsNode *zone, const CgnsNode *node, int dimensions, Arena *arena,
                             GridFile *grid) {
    const CgnsNode *condition = governing_condition(zone->parent, node);
    const CgnsNode *typed = most_specific(condition);
    GridBoundary boundary = {.name = cgns_kept_path(node, arena)};
    TRY(arena_check(arena));
    if (!find_kind(typed, &boundary.request.kind))
        boundary.unsupported =
            strcmp(typed->text, "FamilySpecified") == 0 ? "of a family without a FamilyBC" : typed->text;
    else if (boundary.request.kind == BOUNDARY_AXIS)
        return STATUS_OK; /* found from the nodes, since writers also put these types on edges and flat sides
                           */
    if (strcmp(typed->text, "BCWallViscousHeatFlux") == 0)
        grid_warn(grid, boundary.name,
                  "asks for a heat flux, but takes the case's wall temperature or emissivity");
    take_names(node, &boundary.request);
    warn_of_values(node, grid);
    warn_of_values(condition, grid);
    return cgns_add_point_set(node, dimensions, boundary, grid);
}

static Status refuse_overset(const CgnsNode *node) {
    return FAIL(STATUS_BAD_INPUT, "%s makes it an overset grid, which is not supported",
                cgns_path(node).text);
}

static Status read_connection(const CgnsNode *node, int dimensions, Arena *arena, GridFile *grid) {
    const CgnsNode *periodic =
        cgns_child_labelled(cgns_child_labelled(node, "GridConnectivityProperty_t"), "Periodic_t");
    if (!periodic)
        return STATUS_OK;
    GridBoundary boundary = {.request.kind = BOUNDARY_PERIODIC, .name = cgns_kept_path(node, arena)};
    TRY(arena_check(arena));
    const CgnsNode *rotation = cgns_child_named(periodic, "RotationAngle");
    const CgnsNode *translation = cgns_child_named(periodic, "Translation");
    if (rotation && vector_length(rotation->values) != 0)
        boundary.unsupported = "periodic by a rotation";
    else if (translation)
        TRY(cgns_read_lengths(translation, grid, boundary.period));
    return cgns_add_point_set(node, dimensions, boundary, grid);
}

static Status read_connections(const CgnsNode *connections, int dimensions, Arena *arena, GridFile *grid) {
    const CgnsNode *holes = cgns_child_labelled(connections, "OversetHoles_t");
    if (holes)
        return refuse_overset(holes);
    FOR_CGNS_CHILDREN (node, connections, "GridConnectivity1to1_t") {
        TRY(read_connection(node, dimensions, arena, grid));
    }
    FOR_CGNS_CHILDREN (node, connections, "GridConnectivity_t") {
        const CgnsNode *type = cgns_child_labelled(node, "GridConnectivityType_t");
        if (!type || strcmp(type->text, "Overset") == 0) /* which is the standard's default */
            return refuse_overset(node);
        TRY(read_connection(node, dimensions, arena, grid));
    }
    return STATUS_OK;
}

static bool conflict(const GridBoundary *one, const GridBoundary *other) {
    const BoundaryRequest *a = &one->request, *b = &other->request;
    if (a->side != b->side || (a->kind == b->kind && !one->unsupported == !other->unsupported))
        return false;
    for (int d = 0; d < 3; d++)
        if (a->first_node[d] < a->last_node[d] &&
            (a->first_node[d] >= b->last_node[d] || b->first_node[d] >= a->last_node[d]))
            return false;
    return true;
}

Status cgns_read_boundaries(const CgnsNode *zone, int dimensions, Arena *arena, GridFile *grid) {
    int first = grid->boundary_count;
    FOR_CGNS_CHILDREN (node, cgns_child_labelled(zone, "ZoneBC_t"), "BC_t") {
        TRY(read_condition(zone, node, dimensions, arena, grid));
    }
    FOR_CGNS_CHILDREN (connections, zone, "ZoneGridConnectivity_t") {
        TRY(read_connections(connections, dimensions, arena, grid));
    }
    /* The standard does not say which of two wins. */
    for (int later = first; later < grid->boundary_count; later++)
        for (int earlier = first; earlier < later; earlier++)
            if (conflict(&grid->boundaries[earlier], &grid->boundaries[later]))
                grid_warn(grid, grid->boundaries[later].name,
                          "lies on an earlier boundary of another kind, and replaces it there");
    return STATUS_OK;
}
