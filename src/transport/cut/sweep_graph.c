/* Builds the slots and ports of a rank from the cut cells of the whole mesh. */
#include "transport/cut/sweep_graph.h"

#include "base/vector3.h"
#include "mesh/cut/control_volumes.h"
#include "mesh/decomposition.h"
#include "mesh/index_range.h"
#include "mesh/metrics.h"

enum { ON_LINE = -1 };

/* A port of which less than this is in front of a wall piece only touches the piece's plane. */
static const double LEAST_IN_VIEW = 0.2;

typedef struct {
    int slab, slot;
    double open_area;
} SideFace;

typedef struct {
    SweepGraph *graph;
    const CutCells *cut;
    Arena *arena;
    int *own_slot;                /* [aperture], or ON_LINE */
    int *boundary_face;           /* [wall piece], for this rank's pieces */
    SideFace *listed[MESH_SIDES]; /* the faces of each side, before they are sorted by slab */
} Builder;

static bool is_added(const Mesh *mesh, int id) {
    return id >= mesh_cell_count(mesh);
}

/* The same aperture, in the list of the control volume beyond it. */
static int twin_aperture(const CutCells *cut, const CutVolume *volume, const Aperture *aperture) {
    const CutVolume *beyond = &cut->volumes[cut->entry[aperture->neighbour]];
    int twin = beyond->first_aperture;
    while (cut->apertures[twin].neighbour != volume->id)
        twin++;
    return twin;
}

/* `index` is that of a cell on either side of the face. */
static void list_on_side(const Builder *builder, int side, const int index[3], int slot, double open_area) {
    const SweepGraph *graph = builder->graph;
    int last = graph->domain->dimensions - 1;
    bool in_slabs = graph->slabs > 1 && side / 2 != last;
    builder->listed[side][builder->graph->sides[side].count++] =
        (SideFace){.slab = in_slabs ? (index[last] - graph->domain->first[last]) / SLAB_LAYERS : 0,
                   .slot = slot,
                   .open_area = open_area};
}

/* Gives an aperture its own slot, if it touches this rank. Every rank meets the apertures in the same order,
 * each from its low side, and so lists them alike on the sides that ranks share. */
static void add_own_slot(Builder *builder, const CutVolume *volume, int index) {
    SweepGraph *graph = builder->graph;
    const Aperture *aperture = &builder->cut->apertures[index];
    bool inner = aperture->neighbour >= 0;
    bool near_is_mine = domain_cell_of(graph->domain, volume->id) >= 0;
    bool far_is_mine = inner && domain_cell_of(graph->domain, aperture->neighbour) >= 0;
    if ((inner && aperture->side % 2 == 0) || !(near_is_mine || far_is_mine))
        return;
    int slot = builder->own_slot[index] = graph->slots++;
    if (inner)
        builder->own_slot[twin_aperture(builder->cut, volume, aperture)] = slot;
    int cell[3];
    mesh_volume_index(graph->domain->mesh, volume->id, cell);
    if (near_is_mine != far_is_mine)
        list_on_side(builder, near_is_mine ? aperture->side : aperture->side ^ 1, cell, slot, aperture->area);
}

static bool needs_own_slot(const Mesh *mesh, const CutVolume *volume, const Aperture *aperture) {
    return is_added(mesh, volume->id) || is_added(mesh, aperture->neighbour);
}

/* Returns how many apertures are not on their line's slot; without `assign`, only counts them. */
static int assign_own_slots(Builder *builder, bool assign) {
    const CutCells *cut = builder->cut;
    int count = 0;
    for (const CutVolume *volume = cut->volumes; volume < cut->volumes + cut->volume_count; volume++)
        for (int n = volume->first_aperture; n < volume->first_aperture + volume->aperture_count; n++) {
            if (!needs_own_slot(builder->graph->domain->mesh, volume, &cut->apertures[n]))
                continue;
            count++;
            if (assign)
                add_own_slot(builder, volume, n);
        }
    return count;
}

/* The part of a cell's face that its line's slot serves. */
static double line_open_area(const Mesh *mesh, const int index[3], int side) {
    const CutCells *cut = mesh->cut;
    int entry = cut->entry[index_offset(mesh->cells, index)];
    if (entry == CELL_WHOLE) {
        double area[3], centre[3];
        metrics_outward_face(mesh, side, index, area, centre);
        return vector_length(area);
    }
    double open = 0;
    for (int n = 0; entry != CELL_SOLID && n < cut->volumes[entry].aperture_count; n++) {
        const Aperture *aperture = &cut->apertures[cut->volumes[entry].first_aperture + n];
        if (aperture->side == side && !is_added(mesh, aperture->neighbour))
            open += aperture->area;
    }
    return open;
}

static Status start_side(Builder *builder, int side, int own_slots) {
    SweepGraph *graph = builder->graph;
    const Domain *domain = graph->domain;
    const Mesh *mesh = domain->mesh;
    BoxSide *faces = &graph->sides[side];
    int d = side / 2, most = domain_side_cells(domain, d) + own_slots;
    builder->listed[side] = ARENA_NEW(builder->arena, SideFace, most);
    faces->first_of_slab = ARENA_NEW(builder->arena, int, graph->slabs + 1);
    faces->slot = ARENA_NEW(builder->arena, int, most);
    faces->open_area = ARENA_NEW(builder->arena, double, most);
    TRY(arena_check(builder->arena));
    IndexRange layer = range_of_side(domain->count, side);
    FOR_RANGE (place, layer) {
        int index[3];
        for (int e = 0; e < 3; e++)
            index[e] = domain->first[e] + place[e];
        list_on_side(builder, side, index, graph_line_slot(graph, d, place),
                     line_open_area(mesh, index, side));
    }
    int beyond[3] = {domain->first[0], domain->first[1], domain->first[2]};
    beyond[d] += side % 2 ? domain->count[d] : -1;
    bool outside = beyond[d] < 0 || beyond[d] >= mesh->cells[d];
    faces->neighbour = outside ? MPI_PROC_NULL : domain_owner(domain, beyond, BY_CELL).rank;
    /* A Cartesian mesh has only the freestream, symmetry planes and an axis on its sides. */
    faces->mirror = outside && mesh_patch_at(mesh, side, beyond)->kind != BOUNDARY_FREESTREAM;
    return STATUS_OK;
}

static void sort_side(const Builder *builder, int side) {
    BoxSide *faces = &builder->graph->sides[side];
    int sorted = 0;
    for (int slab = 0; slab < builder->graph->slabs; slab++) {
        for (int n = 0; n < faces->count; n++) {
            const SideFace *face = &builder->listed[side][n];
            if (face->slab != slab)
                continue;
            faces->slot[sorted] = face->slot;
            faces->open_area[sorted++] = face->open_area;
        }
        faces->first_of_slab[slab + 1] = sorted;
    }
}

static int count_slabs(const Domain *domain) {
    int last = domain->dimensions - 1;
    bool has_ranks_beside = decomposition_ranks(domain->ranks_along) > domain->ranks_along[last];
    return has_ranks_beside ? (domain->count[last] + SLAB_LAYERS - 1) / SLAB_LAYERS : 1;
}

/* Written so that the static analyser knows its range. */
static int dimensions_of(const Builder *builder) {
    return builder->graph->domain->dimensions == 3 ? 3 : 2;
}

/* From the plane of a wall piece to a port's centre, over the port's own depth in that direction. */
static float fraction_in_view(const Port *piece, const Port *port, const double width[3], int dimensions,
                              double radius) {
    double ahead = 0, cosine = vector_dot(piece->outward, port->outward), widest = 0;
    for (int d = 0; d < dimensions; d++) {
        ahead -= (port->offset[d] - piece->offset[d]) * width[d] * piece->outward[d];
        widest = fmax(widest, width[d] * (1 - fabs(port->outward[d])));
    }
    double breadth = port->area / (dimensions == 3 ? widest : radius);
    double depth = breadth * sqrt(fmax(1 - cosine * cosine, 0)) + 1e-9 * widest;
    double fraction = fmin(1, 0.5 + ahead / depth);
    return fraction < LEAST_IN_VIEW ? 0 : (float)fraction;
}

/* A wall is sharp unless all its pieces face each other, as those of a hollow do. */
static Status find_views(const Builder *builder, SweptVolume *swept, const double width[3], double radius) {
    int pieces = swept->port_count - swept->apertures;
    if (pieces < 2)
        return STATUS_OK;
    float *in_view = ARENA_NEW(builder->arena, float, pieces * swept->port_count);
    TRY(arena_check(builder->arena));
    swept->in_view = in_view;
    for (int piece = swept->apertures; piece < swept->port_count; piece++)
        for (int port = 0; port < swept->port_count; port++, in_view++) {
            if (port == piece)
                continue;
            *in_view = fraction_in_view(&swept->ports[piece], &swept->ports[port], width,
                                        dimensions_of(builder), radius);
            swept->sharp |= port >= swept->apertures && *in_view < 0.5;
        }
    return STATUS_OK;
}

static Status add_volume(const Builder *builder, const CutVolume *volume, SweptVolume *swept) {
    SweepGraph *graph = builder->graph;
    const Domain *domain = graph->domain;
    int cell = domain_cell_of(domain, volume->id), place[3];
    double width[3];
    domain_cell_index(domain, cell, place);
    for (int d = 0; d < 3; d++) {
        place[d] -= domain->first[d];
        width[d] = graph->planes[d][place[d] + 1] - graph->planes[d][place[d]];
    }
    int count = volume->aperture_count + volume->piece_count;
    Port *ports = ARENA_NEW(builder->arena, Port, count);
    TRY(arena_check(builder->arena));
    for (int n = 0; n < count; n++) {
        Port *port = &ports[n];
        const double *centre = NULL;
        if (n < volume->aperture_count) {
            const Aperture *aperture = &builder->cut->apertures[volume->first_aperture + n];
            int own = builder->own_slot[volume->first_aperture + n], d = aperture->side / 2;
            port->side = aperture->side;
            port->slot = own == ON_LINE ? graph_line_slot(graph, d, place) : own;
            port->area = aperture->area;
            port->outward[d] = aperture->side % 2 ? 1 : -1;
            centre = aperture->centre;
        } else {
            int index = volume->first_piece + n - volume->aperture_count;
            const WallPiece *piece = &builder->cut->pieces[index];
            port->slot = builder->boundary_face[index];
            port->area = vector_length(piece->outward);
            vector_add_scaled(port->outward, 1 / port->area, piece->outward);
            centre = piece->centre;
        }
        for (int d = 0; d < dimensions_of(builder); d++)
            port->offset[d] = (centre[d] - volume->centre[d]) / width[d];
    }
    *swept = (SweptVolume){.cell = cell,
                           .last = true,
                           .apertures = volume->aperture_count,
                           .port_count = count,
                           .ports = ports,
                           .planar_area = volume->planar_area};
    if (count > graph->most_ports)
        graph->most_ports = count;
    return find_views(builder, swept, width, domain->mesh->axisymmetric ? volume->centre[1] : 1);
}

static Status add_volumes(const Builder *builder) {
    SweepGraph *graph = builder->graph;
    const CutCells *cut = builder->cut;
    for (int cell = 0; cell < graph->domain->box_cells; cell++)
        graph->entry[cell] = cut->entry[domain_volume_id(graph->domain, cell)];
    int count = 0;
    for (const CutVolume *volume = cut->volumes; volume < cut->volumes + cut->volume_count; volume++) {
        int cell = domain_cell_of(graph->domain, volume->id);
        if (cell < 0)
            continue;
        if (volume->id == volume->cell)
            graph->entry[cell] = count;
        else
            graph->volumes[count - 1].last = false;
        TRY(add_volume(builder, volume, &graph->volumes[count++]));
    }
    return STATUS_OK;
}

static Status find_planes(SweepGraph *graph, Arena *arena) {
    const Domain *domain = graph->domain;
    for (int d = 0; d < 3; d++) {
        double *planes = graph->planes[d] = ARENA_NEW(arena, double, domain->count[d] + 1);
        TRY(arena_check(arena));
        planes[1] = 1;
        for (int n = 0; d < domain->dimensions && n <= domain->count[d]; n++) {
            int index[3] = {0};
            double position[3];
            index[d] = domain->first[d] + n;
            domain->mesh->node(domain->mesh, index, position);
            planes[n] = position[d];
        }
    }
    return STATUS_OK;
}

Status sweep_graph_init(SweepGraph *graph, const Domain *domain, Arena *arena) {
    const CutCells *cut = domain->mesh->cut;
    *graph = (SweepGraph){.domain = domain,
                          .slabs = count_slabs(domain),
                          .entry = ARENA_NEW(arena, int, domain->box_cells),
                          .volumes = ARENA_NEW(arena, SweptVolume, cut->volume_count)};
    Builder builder = {.graph = graph,
                       .cut = cut,
                       .arena = arena,
                       .own_slot = ARENA_NEW(arena, int, cut->aperture_count),
                       .boundary_face = ARENA_NEW(arena, int, cut->piece_count)};
    TRY(find_planes(graph, arena));
    for (int n = 0; n < cut->aperture_count; n++)
        builder.own_slot[n] = ON_LINE;
    for (int n = 0; n < domain->boundary_count; n++)
        if (domain->boundary[n].piece >= 0)
            builder.boundary_face[domain->boundary[n].piece] = n;
    for (int d = 0; d < domain->dimensions; d++) {
        graph->first_line_slot[d] = graph->slots;
        graph->slots += domain_side_cells(domain, d);
    }
    int own_slots = assign_own_slots(&builder, false);
    for (int side = 0; side < 2 * domain->dimensions; side++)
        TRY(start_side(&builder, side, own_slots));
    (void)assign_own_slots(&builder, true);
    for (int side = 0; side < 2 * domain->dimensions; side++)
        sort_side(&builder, side);
    return add_volumes(&builder);
}
