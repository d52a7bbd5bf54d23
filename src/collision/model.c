#include "collision/model.h"

#include <stddef.h>

const char *collision_model_name(int index) {
    static const char *const NAMES[] = {"bgk", "fokker-planck", "es-bgk"};
    return index >= 0 && index < 3 ? NAMES[index] : NULL;
}
