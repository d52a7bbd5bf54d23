/* A memory stream lets one writer serve the result files and the API. */
#include "io/files/text_output.h"

#include "io/files/files.h"

Status text_output_open(TextOutput *output, FILE **file) {
    if (output->path)
        return staged_open(output->path, file);
    *file = open_memstream(&output->text, &output->size);
    return *file ? STATUS_OK : FAIL(STATUS_FAILED, "out of memory for a table");
}

Status text_output_close(TextOutput *output, FILE *file) {
    if (output->path)
        return staged_close(output->path, file);
    bool failed = ferror(file);
    return fclose(file) != 0 || failed ? FAIL(STATUS_FAILED, "out of memory for a table") : STATUS_OK;
}
