/* The tables that are made from a run's solution, for its folder or for the API. */
#pragma once

#include "io/files/text_output.h"
#include "run/run.h"

typedef struct {
    const char *name; /* of its file */
    bool (*applies)(const Run *run);
    Status (*write)(TextOutput *table, const Solution *solution); /* collective */
} ResultTable;

/* Ends with a NULL name. */
extern const ResultTable RESULT_TABLES[];
