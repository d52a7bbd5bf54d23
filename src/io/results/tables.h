/* The tables of one solution, written by the first rank. Collective; the solution must be up to date. */
#pragma once

#include "io/files/text_output.h"
#include "io/results/solution.h"

/* The rows of wall_rows.h. */
Status table_write_surface(TextOutput *table, const Solution *solution);
/* A row for each wall piece of a mesh of cut cells, as computed. */
Status table_write_wall_pieces(TextOutput *table, const Solution *solution);
/* A row for each cell of the 1D line or the stagnation line, in the order in which the stream meets them. */
Status table_write_profile(TextOutput *table, const Solution *solution);
/* A row for each velocity in the cell nearest to each of the case's probes. */
Status table_write_probes(TextOutput *table, const Solution *solution);
