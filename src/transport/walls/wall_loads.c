/* The loads on a face are the fluxes that arrive less those that it emits. A radiating face takes the
 * temperature T at which that heat flux is emissivity * sigma * T^4. */
#include "transport/walls/wall_loads.h"

#include "base/collective.h"
#include "base/vector3.h"
#include "mesh/metrics.h"
#include "transport/walls/catalysis.h"
#include "transport/walls/load_sums.h"
#include "transport/walls/wall_model.h"

static const double STEFAN_BOLTZMANN = 5.670374419e-8; /* W / (m^2 K^4) */

/* Newton's method on a radiating face's temperature runs to round-off. A step at most doubles or halves it,
 * so the limit is enough from any first guess. */
static const double TEMPERATURE_TOLERANCE = 1e-12;
enum { MAX_NEWTON_STEPS = 100 };

/* Fluxes of internal energy from a face at some temperature, and their derivatives in it. */
typedef struct {
    double rotation, vibration;
    double rotation_capacity, vibration_capacity;
} EmittedEnergy;

static void add_emitted_energy(const Gas *gas, double mass, double temperature, EmittedEnergy *energy) {
    energy->rotation += mass * gas_rotational_energy(gas, temperature);
    energy->vibration += mass * gas_vibrational_energy(gas, temperature);
    energy->rotation_capacity += mass * gas_rotational_energy(gas, 1);
    energy->vibration_capacity += mass * gas_vibrational_heat_capacity(gas, temperature);
}

/* Each mode's energy at the wall's temperature, times its accommodation. Molecules that the wall has made
 * leave with all of it. */
static EmittedEnergy accommodated_energy(const Collider *collider, const WallFace *wall, double temperature) {
    EmittedEnergy energy = {0};
    double mass = wall->arriving.of[CONSERVED_MASS];
    if (!wall->species)
        add_emitted_energy(collider->gas, mass, temperature, &energy);
    for (int s = 0; wall->species && s < collider->phase->species; s++)
        add_emitted_energy(&collider->mixture->species[s], wall->species->arriving[s], temperature, &energy);
    energy.rotation *= wall->properties->accommodation_rotational;
    energy.rotation_capacity *= wall->properties->accommodation_rotational;
    energy.vibration *= wall->properties->accommodation_vibrational;
    energy.vibration_capacity *= wall->properties->accommodation_vibrational;
    for (int s = 0; wall->species && s < collider->phase->species; s++)
        add_emitted_energy(&collider->mixture->species[s],
                           wall->species->emitted[s] - wall->species->arriving[s], temperature, &energy);
    return energy;
}

/* The heat flux, in W/m^2, that the face would take from what arrives if it had this temperature. `slope`
 * becomes its derivative in the temperature. `kinetic` is the translational energy that it takes now. */
static double heat_taken(const Collider *collider, const WallFace *wall, double kinetic, double temperature,
                         double *slope) {
    const WallProperties *properties = wall->properties;
    const double *in = wall->arriving.of;
    double mass = in[CONSERVED_MASS];
    double per_area = collider->density_unit / wall->area;
    double kinetic_capacity = wall_energy_accommodation(properties) * mass *
                              conserved_translational(&wall->maxwellian_flux) /
                              wall->maxwellian_flux.of[CONSERVED_MASS] / wall->temperature;
    EmittedEnergy emitted = accommodated_energy(collider, wall, temperature);
    *slope = -per_area * (kinetic_capacity + emitted.rotation_capacity + emitted.vibration_capacity);
    return per_area * (kinetic - kinetic_capacity * (temperature - wall->temperature) +
                       properties->accommodation_rotational * in[CONSERVED_ROTATION] - emitted.rotation +
                       properties->accommodation_vibrational * in[CONSERVED_VIBRATION] - emitted.vibration +
                       catalysis_heat(collider, wall));
}

double wall_radiative_temperature(const Collider *collider, const WallFace *wall) {
    /* A face in a vacuum would cool without end, and the grid could not hold its Maxwellian. */
    double coldest =
        pow(velocity_grid_finest_spacing(collider->phase->grid) / 2, 2) / collider->gas->gas_constant;
    double temperature = wall->temperature;
    double radiance = wall->properties->emissivity * STEFAN_BOLTZMANN;
    const Conserved emitted = wall->model->emission(wall);
    double kinetic = conserved_translational(&wall->arriving) - conserved_translational(&emitted);
    for (int iteration = 0; iteration < MAX_NEWTON_STEPS; iteration++) {
        double slope = 0;
        double excess =
            heat_taken(collider, wall, kinetic, temperature, &slope) - radiance * pow(temperature, 4);
        double next = temperature + excess / (4 * radiance * pow(temperature, 3) - slope);
        next = fmax(fmin(next, 2 * temperature), fmax(temperature / 2, coldest));
        bool converged = fabs(next - temperature) < TEMPERATURE_TOLERANCE * temperature;
        temperature = next;
        if (converged)
            break;
    }
    return temperature;
}

static Conserved response_at_fixed_temperature(const WallFace *wall, const Conserved *arriving) {
    if (wall->model->response)
        return wall->model->response(wall, arriving);
    WallFace changed = *wall;
    changed.arriving = *arriving;
    changed.species = NULL; /* what the wall has made is no part of a change */
    return wall->model->emission(&changed);
}

Conserved wall_response(const Collider *collider, const WallFace *wall, const Conserved *arriving) {
    Conserved emitted = response_at_fixed_temperature(wall, arriving);
    if (wall->properties->emissivity == 0 || wall->area == 0)
        return emitted;
    /* A radiating face warms up, and so returns part of any extra heat. */
    double slope = 0;
    double radiated = 4 * wall->properties->emissivity * STEFAN_BOLTZMANN * pow(wall->temperature, 3);
    (void)heat_taken(collider, wall, 0, wall->temperature, &slope);
    emitted.of[CONSERVED_ENERGY] +=
        slope / (slope - radiated) * (arriving->of[CONSERVED_ENERGY] - emitted.of[CONSERVED_ENERGY]);
    return emitted;
}

void wall_describe(const Domain *domain, const WallFace *wall, SurfaceFace *surface) {
    const BoundaryFace *face = &domain->boundary[wall->boundary];
    *surface = (SurfaceFace){.patch = (int)(face->patch - domain->mesh->patches), .piece = face->piece};
    domain_cell_index(domain, face->cell, surface->cell);
    if (face->piece >= 0) {
        vector_add_scaled(surface->centre, 1, domain->mesh->cut->pieces[face->piece].centre);
    } else {
        int index[3] = {surface->cell[0], surface->cell[1], surface->cell[2]};
        index[face->direction] += face->inward < 0;
        metrics_face(domain->mesh, face->direction, index, surface->normal, surface->centre);
    }
    for (int d = 0; d < 3; d++)
        surface->normal[d] = -wall->outward[d];
    domain_to_mesh_frame(domain, surface->normal);
    surface->area = wall->area * (domain->mesh->axisymmetric ? 2 * M_PI : 1);
}

void wall_measure(const Transport *transport, const WallFace *wall, SurfaceFace *surface) {
    Conserved net;
    for (int n = 0; n < CONSERVED_SLOTS; n++)
        net.of[n] = wall->area > 0 ? (wall->arriving.of[n] - wall->emitted.of[n]) *
                                         transport->collider->density_unit / wall->area
                                   : 0;
    const double *traction = net.of + CONSERVED_MOMENTUM;
    surface->pressure = vector_dot(traction, wall->outward);
    for (int d = 0; d < 3; d++)
        surface->shear_stress[d] = traction[d] - surface->pressure * wall->outward[d];
    domain_to_mesh_frame(transport->domain, surface->shear_stress);
    surface->shear = vector_length(surface->shear_stress);
    double work = vector_dot(traction, wall->velocity);
    surface->mode_heat_flux[MODE_TRANSLATIONAL] = conserved_translational(&net) - work;
    surface->mode_heat_flux[MODE_ROTATIONAL] = net.of[CONSERVED_ROTATION];
    surface->mode_heat_flux[MODE_VIBRATIONAL] = net.of[CONSERVED_VIBRATION];
    surface->chemical_heat_flux = wall->area > 0 ? catalysis_heat(transport->collider, wall) *
                                                       transport->collider->density_unit / wall->area
                                                 : 0;
    surface->heat_flux = net.of[CONSERVED_ENERGY] - work + surface->chemical_heat_flux;
    surface->temperature = wall->temperature;
}

Status walls_total_loads(const Walls *walls, const double moment_point[3], Loads *loads) {
    const Domain *domain = walls->transport->domain;
    LoadSums sums = LOAD_SUMS_EMPTY;
    for (int n = 0; n < walls->count; n++)
        load_sums_add(&sums, &walls->surface[n]);
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, &sums.total, sizeof sums.total / sizeof(double), MPI_DOUBLE, MPI_SUM,
                          domain->comm));
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, &sums.peak, sizeof sums.peak / sizeof(double), MPI_DOUBLE, MPI_MAX,
                          domain->comm));
    *loads = load_sums_complete(&sums, domain->mesh, &domain->wind, moment_point);
    return STATUS_OK;
}
