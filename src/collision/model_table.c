/* The table of collision models. To add one, define its CollisionModel in a file of its own, and give it a
 * line in EACH_MODEL. */
#include "collision/model_table.h"

#include <string.h>

#define EACH_MODEL(ENTRY)                                                                                    \
    ENTRY(BGK_MODEL)                                                                                         \
    ENTRY(FOKKER_PLANCK_MODEL)                                                                               \
    ENTRY(ES_BGK_MODEL)                                                                                      \
    ENTRY(ES_FOKKER_PLANCK_MODEL)

#define DECLARATION(model) extern const CollisionModel model;
EACH_MODEL(DECLARATION)

#define ADDRESS(model) &(model),
static const CollisionModel *const MODELS[] = {EACH_MODEL(ADDRESS)};
enum { MODEL_COUNT = sizeof MODELS / sizeof(const CollisionModel *) };

const char *collision_model_name(int index) {
    return index >= 0 && index < MODEL_COUNT ? MODELS[index]->name : NULL;
}

const CollisionModel *collision_model_find(const char *name) {
    for (int index = 0; index < MODEL_COUNT; index++)
        if (strcmp(name, MODELS[index]->name) == 0)
            return MODELS[index];
    return NULL;
}
