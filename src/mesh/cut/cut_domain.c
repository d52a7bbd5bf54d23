/* Every rank holds the cut cells of the whole mesh, so each works out by itself how the others number theirs.
 */
#include "mesh/cut/cut_domain.h"

#include <limits.h>

#include "base/collective.h"
#include "base/vector3.h"
#include "mesh/cut/control_volumes.h"

/* How many steps along the grid lines an added control volume lies outside the rank's box. */
static int steps_outside(const Domain *domain, int id) {
    if (domain->box_cells == 0)
        return INT_MAX;
    int index[3], steps = 0;
    mesh_volume_index(domain->mesh, id, index);
    for (int d = 0; d < 3; d++) {
        int below = domain->first[d] - index[d], above = index[d] - (domain->first[d] + domain->count[d] - 1);
        steps += (below > 0 ? below : 0) + (above > 0 ? above : 0);
    }
    return steps;
}

Status cut_domain_number(Domain *domain) {
    int first_id = (int)mesh_cell_count(domain->mesh), added = domain->mesh->cut->added_count;
    domain->added_ghosted = ARENA_NEW(&domain->arena, int, added);
    domain->added_id = ARENA_NEW(&domain->arena, int, added);
    TRY(arena_check(&domain->arena));
    for (int n = 0; n < added; n++) {
        domain->added_ghosted[n] = -1;
        if (steps_outside(domain, first_id + n) > 0)
            continue;
        domain->added_id[domain->cells++ - domain->box_cells] = first_id + n;
        domain->added_ghosted[n] = domain->ghosted_cells++;
    }
    for (int n = 0; n < added; n++)
        if (steps_outside(domain, first_id + n) == 1)
            domain->added_ghosted[n] = domain->ghosted_cells++;
    return STATUS_OK;
}

static BoundaryFace *add_boundary_face(Domain *domain, int cell, const Patch *patch,
                                       const double outward[3]) {
    BoundaryFace *face = &domain->boundary[domain->boundary_count++];
    *face = (BoundaryFace){.patch = patch, .cell = cell, .ghosted = domain->ghosted_index[cell], .piece = -1};
    vector_add_scaled(face->outward, 1, outward);
    wind_from_mesh(&domain->wind, face->outward);
    return face;
}

static void measure_volume(Domain *domain, int cell, const CutVolume *volume) {
    const Mesh *mesh = domain->mesh;
    domain->volume[domain->ghosted_index[cell]] = volume->volume;
    if (domain->planar_area)
        domain->planar_area[cell] = volume->planar_area;
    int index[3];
    domain_cell_index(domain, cell, index);
    domain->surface[cell] = 0;
    for (int n = volume->first_aperture; n < volume->first_aperture + volume->aperture_count; n++) {
        const Aperture *aperture = &mesh->cut->apertures[n];
        domain->surface[cell] += aperture->area;
        double outward[3] = {0};
        outward[aperture->side / 2] = aperture->side % 2 ? aperture->area : -aperture->area;
        if (aperture->neighbour < 0)
            add_boundary_face(domain, cell, mesh_patch_at(mesh, aperture->side, index), outward);
    }
    for (int n = volume->first_piece; n < volume->first_piece + volume->piece_count; n++) {
        domain->surface[cell] += vector_length(mesh->cut->pieces[n].outward);
        add_boundary_face(domain, cell, mesh_cut_wall(mesh), mesh->cut->pieces[n].outward)->piece = n;
    }
}

void cut_domain_measure(Domain *domain) {
    const CutCells *cut = domain->mesh->cut;
    for (int cell = 0; cell < domain->cells; cell++) {
        int id = domain_volume_id(domain, cell), entry = cut->entry[id];
        domain->ghosted_index[cell] = domain_ghosted_of(domain, id);
        if (entry == CELL_SOLID)
            domain->volume[domain->ghosted_index[cell]] = 0;
        else if (entry != CELL_WHOLE)
            measure_volume(domain, cell, &cut->volumes[entry]);
    }
}

Status cut_domain_list_ghosts(Domain *domain, Numbering source, Halo *halo, PetscSFNode *owners) {
    const PetscSFNode *added_owners = domain_added_owners(domain, source, &domain->arena);
    TRY(collective_status(domain->comm, arena_check(&domain->arena)));
    int first_id = (int)mesh_cell_count(domain->mesh);
    for (int n = 0; n < domain->mesh->cut->added_count; n++) {
        if (steps_outside(domain, first_id + n) != 1)
            continue;
        halo->ghosts[halo->count] = domain->added_ghosted[n];
        owners[halo->count++] = added_owners[n];
    }
    return STATUS_OK;
}
