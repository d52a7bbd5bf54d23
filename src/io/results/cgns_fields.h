/* One snapshot's fields in an open CGNS file that has the mesh. */
#pragma once

#include "io/files/hdf5_file.h"
#include "io/results/solution.h"

/* Both are collective, and `name` is that of the snapshot in each zone. `file` is the first rank's. If the
 * ranks share the slabs (shared_slabs.h), the first function leaves all but one of them to the second. */
Status cgns_write_fields(int file, const char *name, const Solution *solution, bool shared);
Status cgns_share_fields(Hdf5File *hdf5, const char *name, const Solution *solution);
/* More than they take in the file. */
double cgns_fields_bytes(const Solution *solution);
