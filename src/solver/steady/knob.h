#pragma once
#include <stdlib.h>
#define KNOB(name, fallback)                                                                                 \
    ({                                                                                                       \
        static double v_;                                                                                    \
        static int s_;                                                                                       \
        if (!s_) {                                                                                           \
            const char *e_ = getenv("K_" name);                                                              \
            v_ = e_ ? atof(e_) : (fallback);                                                                 \
            s_ = 1;                                                                                          \
        }                                                                                                    \
        v_;                                                                                                  \
    })
