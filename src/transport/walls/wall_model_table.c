/* The table of wall models. To add one, define its WallModel in a file of its own, and give it a line in
 * EACH_MODEL. */
#include "transport/walls/wall_model_table.h"

/* The first that applies is taken, and the last always does. */
#define EACH_MODEL(ENTRY)                                                                                    \
    ENTRY(CLL_WALL)                                                                                          \
    ENTRY(INCOMPLETE_DIFFUSE_WALL)                                                                           \
    ENTRY(MAXWELL_WALL)                                                                                      \
    ENTRY(DIFFUSE_WALL)

#define DECLARATION(model) extern const WallModel model;
EACH_MODEL(DECLARATION)

#define ADDRESS(model) &(model),
static const WallModel *const MODELS[] = {EACH_MODEL(ADDRESS)};
enum { MODEL_COUNT = sizeof MODELS / sizeof(const WallModel *) };

const WallModel *wall_model_for(const WallProperties *properties) {
    for (int n = 0; n < MODEL_COUNT - 1; n++)
        if (MODELS[n]->applies(properties))
            return MODELS[n];
    return MODELS[MODEL_COUNT - 1];
}

WallNeeds wall_needs(const WallProperties walls[MOST_WALLS], const Mesh *mesh) {
    int64_t faces[MOST_WALLS];
    wall_count_faces(walls, mesh, faces);
    WallNeeds needs = {0};
    for (int n = 0; n < MOST_WALLS; n++)
        if (faces[n] > 0) {
            const WallModel *model = wall_model_for(&walls[n]);
            needs.lobes |= model->lobes != NULL;
            needs.populations |= model->sums_populations;
            needs.distribution |= model->reflects;
        }
    return needs;
}
