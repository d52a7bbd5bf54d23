/* The triangles of a text or binary STL file. Normals and winding are ignored. */
#pragma once

#include "base/arena.h"
#include "mesh/readers/points.h"

enum { STL_MAX_TRIANGLES = 5000000 };

/* Three corners for each triangle. Messages leave the file's name to the caller. */
Status stl_read(const char *bytes, size_t size, Arena *arena, Points *corners);
