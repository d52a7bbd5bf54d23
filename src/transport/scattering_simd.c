/* The vector kernels of scattering.h. They treat every velocity space as three-dimensional: a component that
 * is integrated out is 0 at all nodes. */
#include "transport/scattering.h"

#include "velocity/lanes_simd.h"

KERNEL vreal component(const real axis[3], const vreal v[3]) {
    return axis[0] * v[0] + axis[1] * v[1] + axis[2] * v[2];
}

KERNEL void narrow(const double wide[3], real narrowed[3]) {
    UNROLLED_FOR (int d = 0; d < 3; d++)
        narrowed[d] = (real)wide[d];
}

KERNEL vreal vsqrt(vreal x) {
#ifdef NATIVE_PREFIX
    return NATIVE(sqrt)(x);
#else
    UNROLLED_FOR (int lane = 0; lane < SIMD_WIDTH; lane++)
        x[lane] = (real)sqrt(x[lane]);
    return x;
#endif
}

/* The mean of Rice's distribution, which is that of |(nu, 0) + a normal deviate of this variance in a plane|.
 * Its square is nu^2 + h variance, where h falls from pi / 2 at nu = 0 to 1. The polynomial is a
 * least-squares fit to h that keeps both ends, and gives the mean within 1.2e-5. */
KERNEL vreal rice_mean(vreal nu_squared, real variance) {
    static const double FIT[] = {-1.021697, 2.44006, -1.415947, -0.231622, -0.490599};
    const real fit_scale = 6;
    vreal s = fit_scale * variance / (fit_scale * variance + nu_squared + REAL_TINY), bend = {0};
    UNROLLED_FOR (size_t n = 0; n < sizeof FIT / sizeof *FIT; n++)
        bend = bend * s + (real)FIT[n];
    return vsqrt(nu_squared + variance * (1 + s * ((real)(M_PI / 2 - 1) + (1 - s) * bend)));
}

/* A face's constants, for one species. */
typedef struct {
    real axes[3][3], velocity[3];
    real kept, variance; /* the CLL kernel's nu^2 over the arriving normal speed's square, and its variance */
    real stream_speed, stream_squared, slow_squared;
} Sorter;

KERNEL Sorter sorter_of(const Scattering *scattering, int index, int species) {
    const ScatteringFace *face = scattering_face(scattering, index);
    double r = scattering->gas_constants[species], theta = r * face->temperature;
    double stream_reach = scattering->stream_reach, slow_reach = scattering->slow_reach;
    double slow_squared = scattering->slow_speed * scattering->slow_speed;
    Sorter sorter = {.kept = (real)(1 - face->normal_accommodation),
                     .variance = (real)(face->normal_accommodation * theta),
                     .stream_speed = (real)scattering->stream_speed,
                     .stream_squared =
                         (real)(stream_reach * stream_reach * r * scattering->stream_temperature),
                     .slow_squared = (real)(slow_reach * slow_reach * theta)};
    if (slow_squared > sorter.slow_squared)
        sorter.slow_squared = (real)slow_squared;
    UNROLLED_FOR (int d = 0; d < 3; d++)
        narrow(face->axes[d], sorter.axes[d]);
    narrow(face->velocity, sorter.velocity);
    return sorter;
}

/* The speed at which each lane meets the wall, or 0 if it is of another population. */
KERNEL vreal arrival_speed(const Sorter *sorter, int population, Lanes lanes) {
    const vreal *v = lanes.v, zero = {0};
    vreal speed = vpositive_part(-component(sorter->axes[0], v));
    vreal across = v[1] * v[1] + v[2] * v[2], along = v[0] - sorter->stream_speed;
    vreal from_stream = along * along + across, stream = vsplat(sorter->stream_squared);
    if (population == POPULATION_STREAM)
        return vif_less(from_stream, stream, speed, zero);
    speed = vif_less(from_stream, stream, zero, speed);
    vreal from_rest = v[0] * v[0] + across, slow = vsplat(sorter->slow_squared);
    return population == POPULATION_SLOW ? vif_less(from_rest, slow, speed, zero)
                                         : vif_less(from_rest, slow, zero, speed);
}

KERNEL void add_mass_sums(const Sorter *sorter, Lanes lanes, vreal flux, vreal sums[ARRIVAL_SLOTS]) {
    UNROLLED_FOR (int d = 0; d < 3; d++)
        lanes.v[d] -= sorter->velocity[d];
    vreal n = component(sorter->axes[0], lanes.v);
    vreal t = component(sorter->axes[1], lanes.v), b = component(sorter->axes[2], lanes.v);
    vreal leaving = flux * rice_mean(sorter->kept * n * n, sorter->variance);
    sums[ARRIVAL_MASS] += flux;
    sums[ARRIVAL_NN] += flux * n * n;
    sums[ARRIVAL_T] += flux * t;
    sums[ARRIVAL_B] += flux * b;
    sums[ARRIVAL_TT] += flux * t * t;
    sums[ARRIVAL_TB] += flux * t * b;
    sums[ARRIVAL_BB] += flux * b * b;
    sums[ARRIVAL_LEAVING] += leaving;
    sums[ARRIVAL_LEAVING_T] += leaving * t;
    sums[ARRIVAL_LEAVING_B] += leaving * b;
}

/* The F of one species, and the Z, Q and G of all. */
KERNEL Marginals species_marginals(const PhaseSpace *phase, int species, const vreal *cell, int part) {
    Marginals marginals = {0};
    for (int unknown = phase->species - 1; unknown < phase->unknowns; unknown++)
        marginals_add(&marginals, phase, unknown, cell[vector_index(unknown, part)]);
    if (is_mixture(phase))
        marginals.of[MARGINAL_MASS] = cell[vector_index(species, part)];
    return marginals;
}

/* Takes the velocities of one population. Most blocks have none. */
KERNEL void add_population(const PhaseSpace *phase, const Sorter *sorter, int population, int species,
                           int count, const int *blocks, const vreal *values, ArrivalSums *arrivals) {
    vreal sums[ARRIVAL_SLOTS] = {0};
    bool found = false;
    for (int n = 0; n < count; n++, values += vector_index(phase->unknowns, 0))
        for (int part = 0; part < BLOCK_VECTORS; part++) {
            Lanes lanes = lanes_of(phase, blocks[n], part);
            vreal speed = arrival_speed(sorter, population, lanes);
            if (!vpositive_lanes(speed))
                continue;
            found = true;
            Marginals marginals = species_marginals(phase, species, values, part);
            add_mass_sums(sorter, lanes, speed * marginals.of[MARGINAL_MASS], sums);
            UNROLLED_FOR (int energy = MARGINAL_HIDDEN; energy < MARGINALS; energy++)
                sums[ARRIVAL_HIDDEN + energy - MARGINAL_HIDDEN] += speed * marginals.of[energy];
        }
    if (found)
        vadd_lane_sums(arrivals->of, sums, ARRIVAL_SUMS);
}

static void add_arrivals(const Scattering *scattering, int face, int count, const int *blocks,
                         const void *values) {
    const PhaseSpace *phase = scattering->phase;
    ArrivalSums *arrivals = scattering_arrivals(scattering, face);
    for (int species = 0; species < phase->species; species++) {
        const Sorter sorter = sorter_of(scattering, face, species);
        UNROLLED_FOR (int population = 0; population < POPULATIONS; population++)
            add_population(phase, &sorter, population, species, count, blocks, values,
                           &arrivals[population * phase->species + species]);
    }
}

static ArrivalSums gaussian_arrivals(const Scattering *scattering, int face, int species,
                                     const Gaussian *gaussian) {
    const PhaseSpace *phase = scattering->phase;
    const Sorter sorter = sorter_of(scattering, face, species);
    real row[SHAPE_LENGTH];
    gaussian_store_shape(gaussian, phase->precision, row);
    vreal sums[ARRIVAL_SLOTS] = {0};
    for (int vector = 0; vector < phase->grid->blocks * BLOCK_VECTORS; vector++) {
        Lanes lanes = lanes_of(phase, vector / BLOCK_VECTORS, vector % BLOCK_VECTORS);
        vreal speed = vpositive_part(-component(sorter.axes[0], lanes.v));
        if (vpositive_lanes(speed))
            add_mass_sums(&sorter, lanes, speed * (real)gaussian->scale * gaussian_at(SPACE_FULL, row, lanes),
                          sums);
    }
    ArrivalSums arrivals = {{0}};
    vadd_lane_sums(arrivals.of, sums, ARRIVAL_HIDDEN);
    return arrivals;
}

/* A LobeShape and its face's normal, in the kernels' precision. */
typedef struct {
    real normal[3], origin[3], per_speed;
    real constant, linear[3], quadratic[3][3];
} Shape;

KERNEL Shape shape_of(const ScatteringFace *face, const LobeShape *wide) {
    Shape shape = {.per_speed = (real)wide->per_speed, .constant = (real)wide->constant};
    narrow(face->axes[0], shape.normal);
    narrow(wide->origin, shape.origin);
    narrow(wide->linear, shape.linear);
    UNROLLED_FOR (int d = 0; d < 3; d++)
        narrow(wide->quadratic[d], shape.quadratic[d]);
    return shape;
}

/* Sets c, the speed into the gas and the shape's value, which is 0 where that speed is not positive. False if
 * it is 0 or negligible in all lanes. */
KERNEL bool shape_at(const Shape *shape, Lanes lanes, vreal c[3], vreal *speed, vreal *value) {
    /* A fitted lobe's exponent is near 0 at its peak, so what is left out is below the rounding error. The
     * upper limit only keeps a bad trial of the fit finite. */
    const real lowest = -(MANTISSA_BITS + 8), highest = 40;
    *speed = component(shape->normal, lanes.v);
    if (!vpositive_lanes(*speed))
        return false;
    UNROLLED_FOR (int d = 0; d < 3; d++)
        c[d] = (lanes.v[d] - shape->origin[d]) * shape->per_speed;
    vreal exponent = vsplat(shape->constant);
    UNROLLED_FOR (int d = 0; d < 3; d++) {
        vreal factor = vsplat(shape->linear[d]);
        UNROLLED_FOR (int e = d; e < 3; e++)
            factor += shape->quadratic[d][e] * c[e];
        exponent += factor * c[d];
    }
    exponent = vif_positive(*speed, exponent, vsplat(lowest));
    if (!vpositive_lanes(exponent - lowest))
        return false;
    *value = vif_positive(*speed, lanes.weight * vexp2(vmin(vsplat(highest), exponent)), (vreal){0});
    return true;
}

static void add_lobes(const Scattering *scattering, int index, int count, const int *blocks, void *values) {
    const PhaseSpace *phase = scattering->phase;
    const ScatteringFace *face = scattering_face(scattering, index);
    for (int number = 0; number < face->lobe_count; number++) {
        const Lobe *lobe = scattering_lobe(scattering, index, number);
        const Shape shape = shape_of(face, &lobe->shape);
        vreal *cell = values;
        for (int n = 0; n < count; n++, cell += vector_index(phase->unknowns, 0))
            for (int part = 0; part < BLOCK_VECTORS; part++) {
                vreal c[3], speed, value;
                if (!shape_at(&shape, lanes_of(phase, blocks[n], part), c, &speed, &value))
                    continue;
                cell[vector_index(lobe->species, part)] += (real)lobe->amplitudes[0] * value;
                for (int unknown = phase->species; unknown < phase->unknowns; unknown++)
                    cell[vector_index(unknown, part)] +=
                        (real)lobe->amplitudes[1 + unknown - phase->species] * value;
            }
    }
}

static LobeSums lobe_sums(const Scattering *scattering, int face, const LobeShape *wide) {
    /* The products of 1 and the terms with each other, in a triangle. */
    enum { FACTORS = 1 + LOBE_TERMS, PRODUCTS = FACTORS * (FACTORS + 1) / 2, SLOTS = 16 };
    const PhaseSpace *phase = scattering->phase;
    const Shape shape = shape_of(scattering_face(scattering, face), wide);
    vreal sums[SLOTS] = {0};
    for (int vector = 0; vector < phase->grid->blocks * BLOCK_VECTORS; vector++) {
        vreal factors[FACTORS] = {vsplat(1)}, *c = factors + 1, speed, value;
        if (!shape_at(&shape, lanes_of(phase, vector / BLOCK_VECTORS, vector % BLOCK_VECTORS), c, &speed,
                      &value))
            continue;
        c[LOBE_ENERGY] = (c[0] * c[0] + c[1] * c[1] + c[2] * c[2]) * (real)0.5;
        UNROLLED_FOR (int a = 0; a < FACTORS; a++)
            UNROLLED_FOR (int b = 0; b <= a; b++)
                sums[a * (a + 1) / 2 + b] += speed * value * factors[a] * factors[b];
    }
    double totals[SLOTS] = {0};
    vadd_lane_sums(totals, sums, PRODUCTS);
    LobeSums found = {.mass = totals[0]};
    for (int a = 1; a < FACTORS; a++) {
        const double *row = totals + a * (a + 1) / 2;
        found.first[a - 1] = row[0];
        for (int b = 1; b <= a; b++)
            found.second[a - 1][b - 1] = found.second[b - 1][a - 1] = row[b];
    }
    return found;
}

const ScatteringKernels VARIANT(scattering_kernels) = {
    .add_arrivals = add_arrivals,
    .add_lobes = add_lobes,
    .gaussian_arrivals = gaussian_arrivals,
    .lobe_sums = lobe_sums,
};
