#include "mesh/readers/stl_file.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "base/text.h"
#include "mesh/readers/bytes.h"

enum { HEADER_BYTES = 84, TRIANGLE_BYTES = 50 };

static Status allocate_corners(size_t count, Arena *arena, Points *corners) {
    if (count < 12 || count > (size_t)3 * STL_MAX_TRIANGLES)
        return FAIL(STATUS_BAD_INPUT, "it has %zu STL triangles; a body needs 4 to %d", count / 3,
                    STL_MAX_TRIANGLES);
    *corners = (Points){count, arena_allocate(arena, count, sizeof *corners->at)};
    return arena_check(arena);
}

static Status read_binary(const char *bytes, size_t triangles, Arena *arena, Points *corners) {
    TRY(allocate_corners(3 * triangles, arena, corners));
    for (size_t n = 0; n < corners->count; n++) {
        const char *corner = bytes + HEADER_BYTES + n / 3 * TRIANGLE_BYTES + (n % 3 + 1) * sizeof(float[3]);
        for (size_t c = 0; c < 3; c++)
            corners->at[n][c] = bytes_real(corner + c * sizeof(float), sizeof(float), false);
    }
    return STATUS_OK;
}

static bool is_word(const char *text, size_t length, const char *word) {
    return length == strlen(word) && strncasecmp(text, word, length) == 0;
}

static const char *scan_vertex(const char *text, double vertex[3]) {
    for (int c = 0; c < 3 && text; c++) {
        text = text_scan_number(text + strspn(text, " \t"), &vertex[c]);
        if (text && *text && !isspace((unsigned char)*text))
            return NULL;
    }
    return text;
}

/* Counts the corners, and stores them too if there is room. */
static Status scan_text(const char *text, Points *corners) {
    size_t line = 1, count = 0, in_facet = 0;
    while (*text) {
        if (isspace((unsigned char)*text)) {
            line += *text++ == '\n';
            continue;
        }
        const char *word = text;
        size_t length = strcspn(word, " \t\n\v\f\r");
        text += length;
        if (is_word(word, length, "solid") || is_word(word, length, "endsolid")) {
            text += strcspn(text, "\n"); /* the name may be any word */
        } else if (is_word(word, length, "vertex")) {
            double unused[3];
            text = scan_vertex(text, corners->at ? corners->at[count] : unused);
            if (!text)
                return FAIL(STATUS_BAD_INPUT, "line %zu: a vertex needs three numbers, with decimal points",
                            line);
            count++;
            in_facet++;
        } else if (is_word(word, length, "endfacet")) {
            if (in_facet != 3)
                return FAIL(STATUS_BAD_INPUT, "line %zu: the facet has %zu vertices, and not 3", line,
                            in_facet);
            in_facet = 0;
        }
    }
    if (in_facet != 0)
        return FAIL(STATUS_BAD_INPUT, "it ends in the middle of a facet; it is cut short");
    corners->count = count;
    return STATUS_OK;
}

static Status read_text(const char *text, Arena *arena, Points *corners) {
    *corners = (Points){0};
    TRY(scan_text(text, corners));
    TRY(allocate_corners(corners->count, arena, corners));
    return scan_text(text, corners);
}

/* Binary headers often begin with "solid" too, so the count decides: as text it would be huge. */
Status stl_read(const char *bytes, size_t size, Arena *arena, Points *corners) {
    size_t declared = size >= HEADER_BYTES ? bytes_unsigned(bytes + HEADER_BYTES - 4, 4, false) : 0;
    size_t room = size >= HEADER_BYTES ? (size - HEADER_BYTES) / TRIANGLE_BYTES : 0;
    bool has_no_count = declared == 0 && size == HEADER_BYTES + room * TRIANGLE_BYTES;
    if (room > 0 && (declared == room || has_no_count)) {
        TRY(read_binary(bytes, room, arena, corners));
        return points_check(*corners);
    }
    char *text = NULL;
    if (text_decode("the file", bytes, size, &text) != STATUS_OK)
        return FAIL(
            STATUS_BAD_INPUT,
            "as a binary STL it declares %zu triangles but holds %zu; it is cut short, or not an STL file",
            declared, room);
    Status status = read_text(text, arena, corners);
    free(text);
    return status == STATUS_OK ? points_check(*corners) : status;
}
