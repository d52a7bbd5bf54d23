/* Makes a rank's domain from a mesh. */
#pragma once

#include "mesh/decomposition.h"
#include "mesh/domain.h"

/* Collective. At most `most_ranks` get cells, and fewer if the mesh is too small. The mesh must outlive it.
 */
Status domain_create(MPI_Comm comm, const Mesh *mesh, SplitPurpose purpose, int most_ranks, WindFrame wind,
                     Domain **domain);
void domain_destroy(Domain *domain);
