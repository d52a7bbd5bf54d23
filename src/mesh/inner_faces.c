/* Of the two cells at a face, one visits it: the rank's own if the other is in the halo, else the whole one
 * if the other is cut, and else the one on the high side. */
#include "mesh/inner_faces.h"

#include "base/vector3.h"
#include "mesh/cut/control_volumes.h"

typedef struct {
    const Domain *domain;
    InnerFaceVisitor visit;
    void *context;
} Walk;

size_t inner_faces_bound(const Domain *domain) {
    size_t faces = domain->mesh->cut ? (size_t)domain->mesh->cut->aperture_count : 0;
    for (int d = 0; d < domain->dimensions; d++)
        faces += (size_t)domain->box_cells + (size_t)domain_side_cells(domain, d);
    return faces;
}

static bool has_gas(const Domain *domain, int ghosted) {
    return domain->volume[ghosted] > 0;
}

int boundary_face_behind(const Domain *domain, const BoundaryFace *face) {
    bool has_second = !domain->mesh->cut && has_gas(domain, face->ghosted + face->inward);
    return has_second ? face->ghosted + face->inward : face->ghosted;
}

/* `away` is the step in the ghosted index that leads away from the face. */
static FaceSide whole_side(const Domain *domain, int ghosted, int cell, int away, double area) {
    return (FaceSide){.ghosted = ghosted,
                      .cell = cell,
                      .behind = has_gas(domain, ghosted + away) ? ghosted + away : ghosted,
                      .width = domain->volume[ghosted] / area};
}

/* A stencil reaches only along a line of whole cells, so it ends at the first cut one. */
static void shorten_stencil(const Domain *domain, const int index[3], int direction, int steps,
                            FaceSide *side) {
    int there[3] = {index[0], index[1], index[2]};
    there[direction] += steps;
    if (side->behind != side->ghosted && !mesh_cell_is_whole(domain->mesh, there))
        side->behind = side->ghosted;
}

/* The face on one side of a whole cell. On cut cells, the first control volume of the next cell lies beyond.
 */
static void visit_whole_face(const Walk *walk, int cell, const int index[3], int side) {
    const Domain *domain = walk->domain;
    int d = side / 2, high = side % 2, step = high ? 1 : -1;
    int ghosted = domain->ghosted_index[cell], stride = step * domain->stride[d];
    int place = index[d] + step - domain->first[d];
    bool in_halo = place < 0 || place >= domain->count[d];
    if (!has_gas(domain, ghosted + stride))
        return;
    int next[3] = {index[0], index[1], index[2]}, cell_stride = 1;
    next[d] += step;
    bool next_is_whole = mesh_cell_is_whole(domain->mesh, next);
    if (high && !in_halo && next_is_whole)
        return;
    const double *vector = domain->face[high ? ghosted + stride : ghosted][d];
    double area = vector_length(vector);
    if (area == 0)
        return;
    for (int e = 0; e < d; e++)
        cell_stride *= domain->count[e];
    InnerFace face = {.direction = d, .area = {vector[0], vector[1], vector[2]}};
    face.side[!high] = whole_side(domain, ghosted, cell, -stride, area);
    face.side[high] =
        whole_side(domain, ghosted + stride, in_halo ? -1 : cell + step * cell_stride, stride, area);
    shorten_stencil(domain, index, d, -step, &face.side[!high]);
    shorten_stencil(domain, index, d, 2 * step, &face.side[high]);
    if (!next_is_whole)
        face.side[high].behind = face.side[high].ghosted;
    walk->visit(walk->context, &face);
}

/* A sliver is thinner than its volume over its aperture says, if the aperture is small. */
static FaceSide cut_side(const Domain *domain, int id, int direction, double area) {
    int ghosted = domain_ghosted_of(domain, id), index[3];
    double low[3], high[3];
    mesh_volume_index(domain->mesh, id, index);
    domain->mesh->node(domain->mesh, index, low);
    index[direction]++;
    domain->mesh->node(domain->mesh, index, high);
    return (FaceSide){.ghosted = ghosted,
                      .cell = domain_cell_of(domain, id),
                      .behind = ghosted,
                      .width = fmin(domain->volume[ghosted] / area, high[direction] - low[direction])};
}

static void visit_aperture(const Walk *walk, int id, const Aperture *aperture) {
    const Domain *domain = walk->domain;
    int d = aperture->side / 2, high = aperture->side % 2;
    if (aperture->neighbour < 0)
        return;
    bool in_halo = domain_cell_of(domain, aperture->neighbour) < 0;
    bool next_is_whole = domain->mesh->cut->entry[aperture->neighbour] == CELL_WHOLE;
    if (!in_halo && (next_is_whole || high))
        return;
    InnerFace face = {.direction = d};
    face.side[!high] = cut_side(domain, id, d, aperture->area);
    face.side[high] = cut_side(domain, aperture->neighbour, d, aperture->area);
    if (next_is_whole) {
        /* As the rank that owns the whole cell sees this face. */
        int index[3], stride = high ? domain->stride[d] : -domain->stride[d];
        mesh_volume_index(domain->mesh, id, index);
        face.side[high] = whole_side(domain, face.side[high].ghosted, -1, stride, aperture->area);
        shorten_stencil(domain, index, d, high ? 2 : -2, &face.side[high]);
    }
    face.area[d] = aperture->area;
    wind_from_mesh(&domain->wind, face.area);
    walk->visit(walk->context, &face);
}

void inner_faces_visit(const Domain *domain, InnerFaceVisitor visit, void *context) {
    const Walk walk = {.domain = domain, .visit = visit, .context = context};
    const CutCells *cut = domain->mesh->cut;
    for (int cell = 0; cell < domain->cells; cell++) {
        int index[3], entry = cut ? cut->entry[domain_volume_id(domain, cell)] : CELL_WHOLE;
        domain_cell_index(domain, cell, index);
        for (int side = 0; entry == CELL_WHOLE && side < 2 * domain->dimensions; side++)
            visit_whole_face(&walk, cell, index, side);
        for (int n = 0; entry >= 0 && n < cut->volumes[entry].aperture_count; n++)
            visit_aperture(&walk, cut->volumes[entry].id,
                           &cut->apertures[cut->volumes[entry].first_aperture + n]);
    }
}
