#include "solver/steady/macro_operator.h"

#include "base/vector3.h"
#include "mesh/halo.h"
#include "solver/steady/knob.h"
#include "transport/wall_loads.h"

static bool has_gas(const Domain *domain, int site) {
    return domain->volume[site] > 0;
}

static MacroSide side_at(const Domain *domain, int site, int cell, int towards) {
    return (MacroSide){.site = site,
                       .cell = cell,
                       .behind = has_gas(domain, site - towards) ? site - towards : site,
                       .ahead = has_gas(domain, site + towards) ? site + towards : site};
}

static void add_face(MacroOperator *jacobian, MacroFace face) {
    const double *area = jacobian->flow->domain->face[face.face_site][face.direction];
    if (dot3(area, area) > 0)
        jacobian->faces[jacobian->face_count++] = face;
}

static void list_faces(MacroOperator *jacobian) {
    const Domain *domain = jacobian->flow->domain;
    for (int cell = 0; cell < domain->cells; cell++)
        for (int d = 0, cell_stride = 1; d < domain->dimensions; cell_stride *= domain->count[d++]) {
            int site = domain->site[cell], stride = domain->stride[d],
                place = cell / cell_stride % domain->count[d];
            if (has_gas(domain, site - stride))
                add_face(jacobian, (MacroFace){{side_at(domain, site - stride,
                                                        place > 0 ? cell - cell_stride : -1, stride),
                                                side_at(domain, site, cell, -stride)},
                                               -1,
                                               site,
                                               d});
            if (place == domain->count[d] - 1 && has_gas(domain, site + stride))
                add_face(jacobian, (MacroFace){{side_at(domain, site, cell, stride),
                                                side_at(domain, site + stride, -1, -stride)},
                                               -1,
                                               site + stride,
                                               d});
        }
    for (int n = 0; n < domain->boundary_count; n++) {
        const BoundaryFace *face = &domain->boundary[n];
        add_face(jacobian, (MacroFace){{side_at(domain, face->site, face->cell, -face->inward)},
                                       n,
                                       face->face_site,
                                       face->direction});
    }
}

Status macro_operator_init(MacroOperator *jacobian, const Flow *flow, Arena *arena) {
    const Domain *domain = flow->domain;
    const Gas *gas = flow->collider.gas;
    *jacobian = (MacroOperator){.flow = flow, .separate_modes = flow->collider.model->exchange_rates != NULL};
    bool wanted[MACRO_VELOCITY] = {true, true, jacobian->separate_modes && gas->rotational_dof > 0,
                                   jacobian->separate_modes && gas->vibrational_temperature > 0};
    for (int k = 0; k < MACRO_VELOCITY + space_drift_components(flow->phase.grid->space); k++)
        if (k >= MACRO_VELOCITY || wanted[k])
            jacobian->variable[jacobian->size++] = k;
    size_t faces = 0;
    for (int d = 0; d < domain->dimensions; d++)
        faces += (size_t)domain->cells + (size_t)(domain->cells / domain->count[d]);
    jacobian->state = ARENA_NEW(arena, Macro, domain->sites);
    jacobian->cells = ARENA_NEW(arena, MacroCell, domain->cells);
    jacobian->faces = ARENA_NEW(arena, MacroFace, faces);
    TRY(arena_check(arena));
    list_faces(jacobian);
    return halo_unit_create(sizeof(Macro), &jacobian->unit);
}

static Macro macro_state(const MacroOperator *jacobian, const CellState *state) {
    const Collider *collider = &jacobian->flow->collider;
    const Gas *gas = collider->gas;
    if (state->density == 0) {
        double theta = gas->gas_constant * jacobian->flow->plan->setup.freestream.temperature;
        return (Macro){{1e-12, theta}};
    }
    double temperature = jacobian->separate_modes ? state_theta(state) / gas->gas_constant
                                                  : gas_temperature(gas, state_energy(state));
    InternalState internal = jacobian->separate_modes
                                 ? (InternalState){0, state->rotational_energy, state->vibrational_energy}
                                 : internal_equilibrium(gas, temperature);
    return (Macro){{state->density, gas->gas_constant * temperature, internal.rotational_energy,
                    internal.vibrational_energy, state->velocity[0], state->velocity[1], state->velocity[2],
                    gas_viscosity(gas, temperature) / collider->density_unit}};
}

/* The pseudo-time step follows a cell's longest side: thin wall cells would otherwise hold the whole flow
 * back. */
static void linearise_cell(const MacroOperator *jacobian, int cell, double cfl) {
    const Flow *flow = jacobian->flow;
    const Domain *domain = flow->domain;
    const Gas *gas = flow->collider.gas;
    int site = domain->site[cell];
    const double *q = jacobian->state[site].of;
    double smallest_area = INFINITY, temperature = q[MACRO_THETA] / gas->gas_constant,
           volume = domain->volume[site];
    for (int d = 0; d < domain->dimensions; d++) {
        const double *low = domain->face[site][d], *high = domain->face[site + domain->stride[d]][d];
        smallest_area = fmin(smallest_area, sqrt(fmax(dot3(low, low), dot3(high, high))));
    }
    double speed = sqrt(dot3(q + MACRO_VELOCITY, q + MACRO_VELOCITY)) + sqrt(q[MACRO_THETA]);
    MacroCell *terms = &jacobian->cells[cell];
    *terms =
        (MacroCell){.inertia = smallest_area * speed / cfl,
                    .area = smallest_area,
                    .heat_capacity = {gas->rotational_dof / 2.0,
                                      gas_vibrational_heat_capacity(gas, temperature) / gas->gas_constant}};
    if (jacobian->separate_modes) {
        ExchangeRates rates =
            flow->collider.model->exchange_rates(&flow->collider, q[MACRO_DENSITY], temperature);
        terms->exchange[0] = volume * q[MACRO_DENSITY] * rates.rotation;
        terms->exchange[1] = volume * q[MACRO_DENSITY] * rates.vibration;
    }
    if (domain->planar_area)
        terms->hoop = 4.0 / 3 * q[MACRO_VISCOSITY] * pow(domain->planar_area[cell], 2) / volume;
}

/* Van Albada's factor for the whole state, which stands in for the kinetic scheme's factor at each velocity.
 */
static double smoothness(const Macro *behind, const Macro *middle, const Macro *ahead) {
    double product = 0, squares = 0, per_theta = 1 / middle->of[MACRO_THETA];
    for (int k = 0; k < MACRO_VARIABLES; k++) {
        double a = middle->of[k] - behind->of[k], b = ahead->of[k] - middle->of[k],
               weight = k >= MACRO_VELOCITY ? per_theta : 0;
        if (k <= MACRO_THETA) {
            a /= fmin(middle->of[k], behind->of[k]);
            b /= fmin(middle->of[k], ahead->of[k]);
            weight = 1;
        }
        product += weight * a * b;
        squares += weight * (a * a + b * b);
    }
    double smooth = pow(LIMITER_SMOOTH_FRACTION, 2);
    return (2 * fmax(product, 0) + smooth) / (squares + smooth) / (1 + KNOB("STEEP", 0.1) * squares);
}

static Macro at_face(const MacroSide *side, const Macro *values) {
    const double *behind = values[side->behind].of, *middle = values[side->site].of,
                 *ahead = values[side->ahead].of;
    Macro value;
    for (int k = 0; k < AMOUNT_SLOTS; k++)
        value.of[k] = middle[k] + side->behind_weight * (middle[k] - behind[k]) +
                      side->ahead_weight * (ahead[k] - middle[k]);
    return value;
}

static void linearise_side(const MacroOperator *jacobian, const MacroFace *face, double sign,
                           MacroSide *side) {
    const Macro *state = jacobian->state;
    bool one_sided = side->behind == side->site || side->ahead == side->site;
    double factor = KNOB("ORDER", 1) *
                    (one_sided ? KNOB("ONESIDED", 1)
                               : smoothness(&state[side->behind], &state[side->site], &state[side->ahead]));
    if (face->boundary >= 0 && jacobian->flow->transport.wall_index[face->boundary] < 0 &&
        jacobian->flow->transport.mirror_component[face->boundary] < 0)
        factor = 0;
    else if (one_sided && face->boundary < 0)
        factor *= KNOB("ONE2", 0);
    side->behind_weight = factor * (one_sided ? 0.5 : 1.0 / 6);
    side->ahead_weight = factor * (one_sided ? 0.5 : 1.0 / 3);
    Macro value = at_face(side, state);
    for (int k = MACRO_DENSITY; k <= MACRO_THETA; k++)
        value.of[k] = fmin(2 * state[side->site].of[k], fmax(state[side->site].of[k] / 2, value.of[k]));
    const double *area = jacobian->flow->domain->face[face->face_site][face->direction];
    side->flux = half_flux_of(&value, (double[3]){sign * area[0], sign * area[1], sign * area[2]});
    side->flux.cell_theta = state[side->site].of[MACRO_THETA];
}

static void linearise_face(const MacroOperator *jacobian, MacroFace *face) {
    const Flow *flow = jacobian->flow;
    const double *volume = flow->domain->volume;
    MacroSide *side = face->side;
    if (face->boundary >= 0) {
        linearise_side(jacobian, face, flow->domain->boundary[face->boundary].inward > 0 ? -1 : 1, side);
        if (flow->transport.mirror_component[face->boundary] >= 0)
            side->flux.viscosity =
                jacobian->state[side->site].of[MACRO_VISCOSITY] * side->flux.area / volume[side->site];
        return;
    }
    double prandtl =
        flow->collider.model->prandtl > 0 ? flow->collider.model->prandtl : flow->collider.gas->prandtl;
    double viscosity[2] = {jacobian->state[side[0].site].of[MACRO_VISCOSITY],
                           jacobian->state[side[1].site].of[MACRO_VISCOSITY]};
    for (int n = 0; n < 2; n++) {
        linearise_side(jacobian, face, n == 0 ? 1 : -1, &side[n]);
        double per_distance =
            KNOB("VISC", 1) * 2 * side[n].flux.area / (volume[side[0].site] + volume[side[1].site]);
        side[n].flux.viscosity = (viscosity[0] + viscosity[1]) / 2 * per_distance;
        side[n].flux.conduction =
            (KNOB("KIRCH", 1) ? viscosity[n] : (viscosity[0] + viscosity[1]) / 2) / prandtl * per_distance;
    }
}

Status macro_operator_linearise(MacroOperator *jacobian, const CellState *states, double cfl) {
    const Domain *domain = jacobian->flow->domain;
    for (int cell = 0; cell < domain->cells; cell++) {
        jacobian->state[domain->site[cell]] = macro_state(jacobian, &states[cell]);
        linearise_cell(jacobian, cell, cfl);
    }
    TRY(halo_exchange(&domain->halo[GHOSTS - 1], jacobian->unit, jacobian->state));
    for (int n = 0; n < jacobian->face_count; n++)
        linearise_face(jacobian, &jacobian->faces[n]);
    return STATUS_OK;
}

static Amounts wall_loss(const Flow *flow, const WallFace *wall, const Amounts *arriving) {
    Amounts loss = wall_response(&flow->collider, wall, arriving);
    for (int k = 0; k < AMOUNT_SLOTS; k++)
        loss.of[k] = arriving->of[k] - loss.of[k];
    return loss;
}

Amounts macro_side_loss(const MacroOperator *jacobian, const MacroFace *face, int side,
                        const Macro *face_change, const Macro *in_cell) {
    const HalfFlux *half = &face->side[side].flux;
    Amounts loss = half_flux_change(half, face_change, in_cell);
    if (face->boundary < 0)
        return loss;
    const Flow *flow = jacobian->flow;
    BoundaryKind kind = flow->domain->boundary[face->boundary].patch->kind;
    if (kind == BOUNDARY_WALL)
        return wall_loss(flow, &flow->walls.faces[flow->transport.wall_index[face->boundary]], &loss);
    if (kind == BOUNDARY_SYMMETRY) {
        double push = 2 * dot3(loss.of + AMOUNT_MOMENTUM, half->normal);
        return (Amounts){
            {0, 0, 0, 0, push * half->normal[0], push * half->normal[1], push * half->normal[2]}};
    }
    if (kind == BOUNDARY_OUTFLOW) {
        HalfFlux back = *half;
        back.fraction = 1 - half->fraction;
        for (int d = 0; d < 3; d++)
            back.normal[d] = -half->normal[d];
        Amounts returned = half_flux_change(&back, in_cell, in_cell);
        for (int k = 0; k < AMOUNT_SLOTS; k++)
            loss.of[k] -= returned.of[k];
    }
    return loss;
}

Amounts macro_cell_loss(const MacroOperator *jacobian, int cell, const Macro *change) {
    const Domain *domain = jacobian->flow->domain;
    const Macro *state = &jacobian->state[domain->site[cell]];
    const MacroCell *terms = &jacobian->cells[cell];
    Amounts loss = macro_amounts_change(state, change);
    for (int k = 0; k < AMOUNT_SLOTS; k++)
        loss.of[k] *= terms->inertia;
    double theta = state->of[MACRO_THETA], heating = theta * change->of[MACRO_THETA];
    for (int mode = 0; mode < 2; mode++)
        loss.of[AMOUNT_ROTATION + mode] += terms->exchange[mode] * (change->of[MACRO_ROTATION + mode] -
                                                                    terms->heat_capacity[mode] * heating);
    if (domain->planar_area)
        loss.of[AMOUNT_MOMENTUM + 1] += terms->hoop * change->of[MACRO_VELOCITY + 1] -
                                        domain->planar_area[cell] * state->of[MACRO_DENSITY] *
                                            (theta * change->of[MACRO_DENSITY] + heating);
    return loss;
}

Status macro_operator_apply(const MacroOperator *jacobian, Macro *changes, Amounts *losses) {
    const Domain *domain = jacobian->flow->domain;
    TRY(halo_begin(&domain->halo[GHOSTS - 1], jacobian->unit, changes));
    for (int cell = 0; cell < domain->cells; cell++)
        losses[cell] = macro_cell_loss(jacobian, cell, &changes[domain->site[cell]]);
    TRY(halo_end(&domain->halo[GHOSTS - 1], jacobian->unit, changes));
    for (const MacroFace *face = jacobian->faces; face < jacobian->faces + jacobian->face_count; face++) {
        int sides = face->boundary < 0 ? 2 : 1;
        Amounts loss[2] = {{{0}}};
        for (int n = 0; n < sides; n++) {
            Macro change = at_face(&face->side[n], changes);
            loss[n] = macro_side_loss(jacobian, face, n, &change, &changes[face->side[n].site]);
        }
        for (int n = 0; n < sides; n++)
            for (int k = 0; k < AMOUNT_SLOTS && face->side[n].cell >= 0; k++)
                losses[face->side[n].cell].of[k] += loss[n].of[k] - loss[1 - n].of[k];
    }
    return STATUS_OK;
}

Macro macro_unpack(const MacroOperator *jacobian, int site, const double *unknowns) {
    const Gas *gas = jacobian->flow->collider.gas;
    const double *q = jacobian->state[site].of;
    double theta = q[MACRO_THETA], sigma = sqrt(theta);
    Macro change = {{0}};
    for (int n = 0; n < jacobian->size; n++) {
        int k = jacobian->variable[n];
        change.of[k] = unknowns[n] * (k <= MACRO_THETA ? 1 : k < MACRO_VELOCITY ? theta : sigma);
    }
    if (!jacobian->separate_modes) {
        double quantum = gas->gas_constant * gas->vibrational_temperature;
        change.of[MACRO_ROTATION] = q[MACRO_ROTATION] * change.of[MACRO_THETA];
        change.of[MACRO_VIBRATION] =
            q[MACRO_VIBRATION] * (q[MACRO_VIBRATION] + quantum) / theta * change.of[MACRO_THETA];
    }
    return change;
}

void macro_pack(const MacroOperator *jacobian, int cell, const Amounts *loss, double *row) {
    const double *q = jacobian->state[jacobian->flow->domain->site[cell]].of;
    double theta = q[MACRO_THETA], sigma = sqrt(theta),
           per_mass = 1 / (q[MACRO_DENSITY] * sigma * jacobian->cells[cell].area);
    for (int n = 0; n < jacobian->size; n++) {
        int k = jacobian->variable[n];
        row[n] = loss->of[k] * per_mass / (k == AMOUNT_MASS ? 1 : k < AMOUNT_MOMENTUM ? theta : sigma);
    }
}
