/* Makes a rank's domain from a mesh. */
#pragma once

#include "mesh/domain.h"

/* Collective. At most `most_ranks` get cells, and fewer if the mesh is too small. The mesh must outlive it.
 */
Status domain_create(MPI_Comm comm, int most_ranks, const Mesh *mesh, WindFrame wind, Domain **domain);
void domain_destroy(Domain *domain);
