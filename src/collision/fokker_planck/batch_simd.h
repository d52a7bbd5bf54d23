/* The Fokker-Planck term couples the velocities of a cell, so its vectors run across cells instead. A batch
 * is a copy of SIMD_WIDTH cells, one in each lane, with their velocities in the order of the axes' product.
 * This file lays one out in the term's work space. */
#pragma once

#include "collision/fokker_planck/derivative_simd.h"
#include "collision/model.h"

enum { MAX_FACTORS = 4 }; /* three velocity components, and eps */

typedef struct {
    const Collider *collider;
    size_t nodes;
    int first, count; /* its cells; lanes past `count` repeat the last */
    int moving;       /* the first so many factors are those of the velocity, one for each component of u */
    int factors;
    bool ellipsoidal;   /* each factor has a temperature of its own, and there are cross terms */
    bool has_remainder; /* in any lane */

    Factor factor[MAX_FACTORS];
    vreal step, rate; /* `step` is in units of tau, and `rate` is 1 / tau; both are 0 without collisions */
    vreal theta;      /* the gas's R T, which is the unit of defects */
    vreal density;    /* the sum of F */
    vreal held[MARGINALS]; /* those of Z, Q and G over it */
    vreal goal[MARGINALS]; /* e_g */
    vreal heating[3];      /* if ellipsoidal: Pi - Theta, summed over a factor's components */
    vreal remainder[3][3]; /* the part of Pi that the jumps leave to remainder_simd.h */

    vreal *values;                /* [unknown][node] */
    vreal *mass;                  /* F summed over eps */
    vreal *spare;                 /* room for one field */
    vreal *block;                 /* room for one block of its cells, as a distribution holds them */
    vreal *extra;                 /* if ellipsoidal, like all below: the remainder's term of one field */
    vreal *gradient[3];           /* room for a field's derivatives */
    DerivativeRow *derivative[3]; /* [point] of each factor */
    real *stiffness;              /* [node]: the sum over the components of about 1 / spacing^2 */
} Batch;

/* Hands out the work space piece by piece. Without one, it only counts the bytes. */
typedef struct {
    char *start;
    size_t used;
} Room;

static inline void *room_take(Room *room, size_t count, size_t bytes) {
    size_t at = room->used;
    room->used += (count * bytes + CACHE_LINE_BYTES - 1) / CACHE_LINE_BYTES * CACHE_LINE_BYTES;
    return room->start ? room->start + at : NULL;
}

static inline Factor factor_take(Room *room, FactorKind kind, const Axis *axis, int band) {
    size_t points = (size_t)axis->points * (size_t)band;
    Factor factor = {.kind = kind, .axis = axis, .points = (int)points, .band = band};
    real **scalars[] = {&factor.cosine, &factor.speed, &factor.rest};
    for (size_t n = 0; n < sizeof scalars / sizeof *scalars; n++)
        *scalars[n] = room_take(room, points, sizeof(real));
    vreal **vectors[] = {&factor.up,   &factor.down,          &factor.turn,
                         &factor.back, &factor.inverse_pivot, &factor.marginal};
    for (size_t n = 0; n < sizeof vectors / sizeof *vectors; n++)
        *vectors[n] = room_take(room, points, sizeof(vreal));
    factor.lower = room_take(room, points * (size_t)band, sizeof(vreal));
    factor.upper = room_take(room, points * (size_t)band, sizeof(vreal));
    factor.scratch = room_take(room, 2 * points, sizeof(vreal));
    return factor;
}

static inline void batch_take_factors(Batch *batch, Room *room) {
    const VelocityGrid *grid = batch->collider->phase->grid;
    const EnergyGrid *energy = &batch->collider->unknowns->energy;
    size_t stride = batch->nodes;
    batch->factors = batch->moving = space_drift_components(grid->space);
    for (int d = 0; d < batch->moving; d++) {
        bool disc = grid->axes.cylindrical && d == 1;
        batch->factor[d] =
            factor_take(room, disc ? FACTOR_DISC : FACTOR_LINE, &grid->axes.axis[d], disc ? grid->angles : 1);
        batch->factor[d].stride = stride /= (size_t)batch->factor[d].points;
    }
    if (energy->form == ENERGY_ROTATION) {
        batch->factor[batch->factors] = factor_take(room, FACTOR_ENERGY, &energy->rotation, 1);
        batch->factor[batch->factors++].stride = batch->nodes;
    }
}

static inline Batch batch_take(const Collider *collider, Room *room) {
    const Unknowns *unknowns = collider->unknowns;
    size_t nodes = (size_t)collider->phase->grid->nodes;
    Batch batch = {
        .collider = collider, .nodes = nodes, .ellipsoidal = collider->model->exchange_rates != NULL};
    batch_take_factors(&batch, room);
    batch.values = room_take(room, unknowns->count * nodes, sizeof(vreal));
    batch.mass = unknowns->mass_count > 1 ? room_take(room, nodes, sizeof(vreal)) : batch.values;
    batch.spare = room_take(room, unknowns->mass_count * nodes, sizeof(vreal));
    batch.block = room_take(room, SIMD_WIDTH, collider->phase->cell_bytes);
    if (!batch.ellipsoidal)
        return batch;
    batch.extra = room_take(room, nodes, sizeof(vreal));
    batch.stiffness = room_take(room, nodes, sizeof(real));
    for (int d = 0; d < batch.moving; d++) {
        batch.gradient[d] = room_take(room, nodes, sizeof(vreal));
        batch.derivative[d] = room_take(room, (size_t)batch.factor[d].points, sizeof(DerivativeRow));
    }
    return batch;
}

static inline size_t batch_bytes(const Collider *collider) {
    Room room = {0};
    (void)batch_take(collider, &room);
    return room.used;
}

static inline void factor_place_points(Factor *factor) {
    for (int ray = 0; ray < factor->band; ray++) {
        double cosine = factor->kind == FACTOR_DISC ? cos((ray + 0.5) * M_PI / factor->band) : 1;
        factor->cosine[ray] = (real)cosine;
        for (int n = 0; n < factor->axis->points; n++) {
            double node = factor->axis->node[n];
            bool energy = factor->kind == FACTOR_ENERGY;
            factor->speed[n * factor->band + ray] = (real)(energy ? 0 : node * cosine);
            factor->rest[n * factor->band + ray] =
                (real)(energy ? node : node * node * (1 - cosine * cosine) / 2);
        }
    }
}

static inline void batch_fill_derivatives(Batch *batch) {
    memset(batch->stiffness, 0, batch->nodes * sizeof(real));
    for (int d = 0; d < batch->moving; d++) {
        const Factor *factor = &batch->factor[d];
        derivative_fill(factor, batch->derivative[d]);
        FOR_RUNS (factor, batch->nodes, at, n) {
            real size = derivative_size(&batch->derivative[d][n]);
            for (size_t k = at; k < at + factor->stride; k++)
                batch->stiffness[k] += size * size;
        }
    }
}

__attribute__((nonnull)) static inline Batch batch_open(const Collider *collider, void *work) {
    Batch batch = batch_take(collider, &(Room){.start = work});
    for (int d = 0; d < batch.factors; d++)
        factor_place_points(&batch.factor[d]);
    if (batch.ellipsoidal)
        batch_fill_derivatives(&batch);
    return batch;
}

/* Moves on to the next cells of so many. False past the last. */
static inline bool batch_next(Batch *batch, int cells) {
    batch->first += batch->count;
    batch->count = cells - batch->first < SIMD_WIDTH ? cells - batch->first : SIMD_WIDTH;
    return batch->count > 0;
}

KERNEL int batch_cell(const Batch *batch, int lane) {
    return batch->first + (lane < batch->count ? lane : batch->count - 1);
}

static inline void batch_sum_over_eps(Batch *batch) {
    int points = batch->collider->unknowns->mass_count;
    for (size_t node = 0; node < batch->nodes && points > 1; node++) {
        vreal sum = {0};
        for (int k = 0; k < points; k++)
            sum += batch->values[k * batch->nodes + node];
        batch->mass[node] = sum;
    }
}

/* One of F, Z, Q and G, in a batch. */
typedef struct {
    bool carried; /* the gas has it; if not, the rest is unset */
    vreal *values;
    const vreal *mass; /* F at the same points */
    size_t size;
    int factors; /* it varies over the first so many */
} Field;

static inline Field batch_field(const Batch *batch, int marginal) {
    const Unknowns *unknowns = batch->collider->unknowns;
    int first[MARGINALS] = {[MARGINAL_HIDDEN] = unknowns->hidden,
                            [MARGINAL_ROTATION] = unknowns->rotation,
                            [MARGINAL_VIBRATION] = unknowns->vibration};
    if (first[marginal] < 0)
        return (Field){.carried = false};
    bool over_eps = marginal != MARGINAL_HIDDEN;
    return (Field){
        .carried = true,
        .values = batch->values + first[marginal] * batch->nodes,
        .mass = over_eps ? batch->values : batch->mass,
        .size = (over_eps ? unknowns->mass_count : 1) * batch->nodes,
        .factors = over_eps ? batch->factors : batch->moving,
    };
}
