/* CGNS keeps an array's values in the HDF5 dataset " data" of its node, with the directions reversed. */
#include "io/results/shared_slabs.h"

#include <cgnslib.h>

#include "io/files/files.h"

bool slabs_are_shared(int file, const Mesh *mesh, int ranks) {
    int format = CG_FILE_NONE;
    return ranks > 1 && mesh_cell_count(mesh) > SLAB_PLACES && cg_get_file_type(file, &format) == CG_OK &&
           format == CG_FILE_HDF5;
}

SlabDealer slabs_deal(const Box *whole, MPI_Comm comm) {
    int rank = 0, ranks = 1;
    (void)MPI_Comm_rank(comm, &rank);
    (void)MPI_Comm_size(comm, &ranks);
    SlabDealer dealer = {.whole = *whole, .writers = 1};
    (void)box_next_piece(whole, SLAB_PLACES, &dealer.dealt);
    for (Box slab = dealer.dealt; dealer.writers < ranks && box_next_piece(whole, SLAB_PLACES, &slab);)
        dealer.writers++;
    /* Far apart, they are on as many nodes as can be. Counting from the last rank spares the first. */
    int spacing = ranks / dealer.writers, from_end = ranks - 1 - rank;
    dealer.turn = from_end % spacing == 0 && from_end / spacing < dealer.writers ? from_end / spacing : -1;
    return dealer;
}

bool slabs_next_round(SlabDealer *dealer, Box *slab) {
    *slab = (Box){0};
    int turn = 0;
    for (; turn < dealer->writers && box_next_piece(&dealer->whole, SLAB_PLACES, &dealer->dealt); turn++)
        if (turn == dealer->turn)
            *slab = dealer->dealt;
    return turn > 0;
}

void slab_write(Hdf5File *hdf5, const char *array, int dimensions, const Box *slab, double *values) {
    hsize_t first[3], count[3];
    for (int d = 0; d < dimensions; d++) {
        first[dimensions - 1 - d] = (hsize_t)slab->first[d];
        count[dimensions - 1 - d] = (hsize_t)slab->count[d];
    }
    Path name = path_join(array, " data");
    Hdf5Dataset dataset = hdf5_open_dataset(hdf5, name.text);
    if (box_size(slab) > 0)
        hdf5_block(&dataset, H5T_NATIVE_DOUBLE, dimensions, first, count, values);
    hdf5_close_dataset(&dataset);
}
