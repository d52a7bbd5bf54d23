/* The vector kernels that sweep one beam through one rank's cut cells. */
#pragma once

#include "base/variant.h"
#include "mesh/index_range.h"
#include "transport/cut/beam.h"

typedef struct {
    /* Of BeamSweep.work. */
    size_t (*work_bytes)(const PhaseSpace *phase, int most_ports);
    /* Through a slab of the box, whose cells count from the box's first. Starts with the slots of the part's
     * upwind sides filled, and leaves those of the downwind sides filled. */
    void (*sweep)(const BeamSweep *sweep, const Beam *beam, const IndexRange *part);
    /* Fills a slot with a row of a table. */
    void (*fill_slot)(const BeamSweep *sweep, const Beam *beam, const GaussianTable *table, int row,
                      void *slot);
    /* Adds what the slots of one side of the box carry through it. In a mixture, also adds that of each
     * species to `masses`. */
    void (*add_side_flux)(const BeamSweep *sweep, const Beam *beam, int side, Conserved *flux,
                          double *masses);
} BeamKernels;

DECLARE_VARIANTS(BeamKernels, beam_kernels);
