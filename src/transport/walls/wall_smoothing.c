/* Neighbouring pieces lie in control volumes of very different thickness, so their gradients have different
 * errors, and a sliver's would pass for the peak. Each piece therefore takes about the mean, by area, of
 * itself and the pieces next to it. As a step of diffusion with symmetric weights, that conserves the totals:
 *
 *     q_i += sum over j of A_j (q_j - q_i) / max(S_i, S_j),      S_i = A_i + sum over j of A_j. */
#include "transport/walls/wall_smoothing.h"

#include "base/collective.h"
#include "base/vector3.h"
#include "transport/walls/wall_places.h"

/* Pieces whose normals are farther apart than this cosine, about 37 degrees, meet at an edge. */
static const double SAME_FACE = 0.8;

/* A radiating wall's heat flux is its temperature's fourth power times a constant, and stays so. */
enum {
    SHEAR,
    HEAT = SHEAR + 3,
    CHEMICAL_HEAT = HEAT + ENERGY_MODES,
    TEMPERATURE_TO_THE_FOURTH,
    NEIGHBOURHOOD,
    VALUES
};

/* Fills up to `room` pieces that continue this one in the adjoining control volumes, with the same wall, and
 * returns how many. */
static int list_neighbours(const Walls *walls, int index, int room, int *neighbours) {
    const Mesh *mesh = walls->transport->domain->mesh;
    const CutCells *cut = mesh->cut;
    const int own_wall = wall_of_piece(walls->properties, mesh, index);
    const WallPiece *piece = &cut->pieces[index];
    const CutVolume *volume = &cut->volumes[cut->entry[piece->volume]];
    int count = 0;
    for (int n = volume->first_aperture; n < volume->first_aperture + volume->aperture_count; n++) {
        int beyond = cut->apertures[n].neighbour;
        if (beyond < 0 || cut->entry[beyond] < 0)
            continue;
        const CutVolume *next = &cut->volumes[cut->entry[beyond]];
        for (int other = next->first_piece; other < next->first_piece + next->piece_count && count < room;
             other++) {
            const double *outward = cut->pieces[other].outward;
            double areas = vector_length(piece->outward) * vector_length(outward);
            if (cut->pieces[other].part == piece->part &&
                vector_dot(piece->outward, outward) > SAME_FACE * areas &&
                wall_of_piece(walls->properties, mesh, other) == own_wall)
                neighbours[count++] = other;
        }
    }
    return count;
}

/* Far more than the six apertures of a cell can lead to. */
enum { MOST_NEIGHBOURS = 128 };

static void store_piece(const Walls *walls, const SurfaceFace *face, double values[VALUES]) {
    const CutCells *cut = walls->transport->domain->mesh->cut;
    for (int d = 0; d < 3; d++)
        values[SHEAR + d] = face->shear_stress[d];
    for (int mode = 0; mode < ENERGY_MODES; mode++)
        values[HEAT + mode] = face->mode_heat_flux[mode];
    values[CHEMICAL_HEAT] = face->chemical_heat_flux;
    values[TEMPERATURE_TO_THE_FOURTH] = pow(face->temperature, 4);
    int neighbours[MOST_NEIGHBOURS], count = list_neighbours(walls, face->piece, MOST_NEIGHBOURS, neighbours);
    values[NEIGHBOURHOOD] = vector_length(cut->pieces[face->piece].outward);
    for (int n = 0; n < count; n++)
        values[NEIGHBOURHOOD] += vector_length(cut->pieces[neighbours[n]].outward);
}

static void smooth_piece(const Walls *walls, const double (*values)[VALUES], bool radiates,
                         SurfaceFace *face) {
    const CutCells *cut = walls->transport->domain->mesh->cut;
    const double *own = values[face->piece];
    double change[VALUES] = {0};
    int neighbours[MOST_NEIGHBOURS], count = list_neighbours(walls, face->piece, MOST_NEIGHBOURS, neighbours);
    for (int n = 0; n < count; n++) {
        const double *other = values[neighbours[n]];
        double weight = vector_length(cut->pieces[neighbours[n]].outward) /
                        fmax(own[NEIGHBOURHOOD], other[NEIGHBOURHOOD]);
        for (int k = 0; k < NEIGHBOURHOOD; k++)
            change[k] += weight * (other[k] - own[k]);
    }
    vector_add_scaled(face->shear_stress, 1, change + SHEAR);
    face->shear = vector_length(face->shear_stress);
    for (int mode = 0; mode < ENERGY_MODES; mode++) {
        face->mode_heat_flux[mode] += change[HEAT + mode];
        face->heat_flux += change[HEAT + mode];
    }
    face->chemical_heat_flux += change[CHEMICAL_HEAT];
    face->heat_flux += change[CHEMICAL_HEAT];
    if (radiates)
        face->temperature = pow(own[TEMPERATURE_TO_THE_FOURTH] + change[TEMPERATURE_TO_THE_FOURTH], 0.25);
}

static Status smooth(Walls *walls, Arena *arena) {
    const Domain *domain = walls->transport->domain;
    const CutCells *cut = domain->mesh->cut;
    double(*values)[VALUES] = arena_allocate(arena, (size_t)cut->piece_count, sizeof *values);
    TRY(collective_status(domain->comm, arena_check(arena)));
    for (const SurfaceFace *face = walls->surface; face < walls->surface + walls->count; face++)
        if (face->piece >= 0)
            store_piece(walls, face, values[face->piece]);
    TRY_MPI(
        MPI_Allreduce(MPI_IN_PLACE, values, cut->piece_count * VALUES, MPI_DOUBLE, MPI_SUM, domain->comm));
    for (int n = 0; n < walls->count; n++)
        if (walls->surface[n].piece >= 0)
            smooth_piece(walls, (const double(*)[VALUES])values, walls->faces[n].properties->emissivity > 0,
                         &walls->surface[n]);
    return STATUS_OK;
}

Status walls_smooth_surface(Walls *walls) {
    if (!walls->transport->domain->mesh->cut)
        return STATUS_OK;
    Arena arena = {0};
    Status status = smooth(walls, &arena);
    arena_free(&arena);
    return status;
}
