/* Errors across ranks, and errors of PETSc and MPI as a Status. */
#pragma once

#include <mpi.h>

#include "base/error.h"

/* Collective. Every rank gets the status and message of the lowest rank that failed. */
Status collective_status(MPI_Comm comm, Status mine);

Status petsc_status(int code, const char *call);
Status mpi_status(int code, const char *call);
#define TRY_PETSC(call) TRY(petsc_status((int)(call), #call))
#define TRY_MPI(call) TRY(mpi_status((call), #call))
