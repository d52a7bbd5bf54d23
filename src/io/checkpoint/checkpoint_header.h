/* The names under which a CheckpointHeader is stored. */
#pragma once

#include "io/checkpoint/checkpoint.h"
#include "io/files/hdf5_file.h"

/* Writes or reads the header. False for a newer format, of which only the version is read. */
bool checkpoint_pass_header(Hdf5File *hdf5, CheckpointHeader *header);
