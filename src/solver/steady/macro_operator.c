/* A matrix-free finite-volume operator. A cell's loss is its own terms (pseudo-time, the exchange between
 * modes, and the axisymmetric source), plus at each face the half flux that leaves it, less the one that
 * enters. The half fluxes are in macro_flux.c, and the state that they are linear around is set in
 * macro_linearise.c. */
#include "solver/steady/macro_operator.h"

#include "base/vector3.h"
#include "mesh/halo.h"
#include "mesh/inner_faces.h"
#include "solver/flow/outflow.h"
#include "solver/steady/wall_return.h"

static void add_inner_face(void *context, const InnerFace *inner) {
    MacroOperator *jacobian = context;
    MacroFace *face = &jacobian->faces[jacobian->face_count++];
    *face = (MacroFace){.boundary = -1,
                        .direction = inner->direction,
                        .area = {inner->area[0], inner->area[1], inner->area[2]}};
    for (int n = 0; n < 2; n++)
        face->side[n] = (MacroSide){.ghosted = inner->side[n].ghosted,
                                    .cell = inner->side[n].cell,
                                    .behind = inner->side[n].behind,
                                    .ahead = inner->side[1 - n].ghosted,
                                    .width = inner->side[n].width};
}

static void add_boundary_face(MacroOperator *jacobian, int index) {
    const Domain *domain = jacobian->flow->domain;
    const BoundaryFace *face = &domain->boundary[index];
    double area = vector_length(face->outward);
    if (area == 0)
        return;
    jacobian->faces[jacobian->face_count++] =
        (MacroFace){.side = {{.ghosted = face->ghosted,
                              .cell = face->cell,
                              .behind = boundary_face_behind(domain, face),
                              .ahead = face->ghosted,
                              .width = domain->volume[face->ghosted] / area}},
                    .boundary = index,
                    .area = {face->outward[0], face->outward[1], face->outward[2]}};
}

/* The stream's commonest species is the carrier, so that one which is absent never gains another's error. */
static void choose_unknowns(MacroOperator *jacobian) {
    const Flow *flow = jacobian->flow;
    const Mixture *mixture = flow->collider.mixture;
    const double *stream = flow->plan->setup.freestream.composition.mass_fractions;
    bool wanted[MACRO_VELOCITY] = {[MACRO_DENSITY] = true, [MACRO_THETA] = true};
    for (int s = 0; s < mixture->species_count; s++) {
        wanted[MACRO_ROTATION] |= jacobian->separate_modes && mixture->species[s].rotational_dof > 0;
        wanted[MACRO_VIBRATION] |=
            jacobian->separate_modes && mixture->species[s].vibrational_temperature > 0;
        if (stream[s] > stream[jacobian->carrier])
            jacobian->carrier = s;
    }
    for (int k = 0; k < MACRO_VELOCITY + space_drift_components(flow->phase.grid->space); k++)
        if (k >= MACRO_VELOCITY || wanted[k])
            jacobian->variable[jacobian->flow_size++] = k;
    jacobian->species = mixture->species_count > 1 ? mixture->species_count : 0;
    jacobian->size = jacobian->flow_size + mixture->species_count - 1;
}

Status macro_operator_init(MacroOperator *jacobian, const Flow *flow, Arena *arena) {
    const Domain *domain = flow->domain;
    *jacobian = (MacroOperator){.flow = flow, .separate_modes = flow->collider.model->exchange_rates != NULL};
    choose_unknowns(jacobian);
    size_t faces = inner_faces_bound(domain) + (size_t)domain->boundary_count;
    jacobian->state = ARENA_NEW(arena, Macro, domain->ghosted_cells);
    jacobian->viscosity = ARENA_NEW(arena, double, domain->ghosted_cells);
    jacobian->cells = ARENA_NEW(arena, MacroCell, domain->cells);
    jacobian->faces = ARENA_NEW(arena, MacroFace, faces);
    if (jacobian->species) {
        jacobian->mixtures = ARENA_NEW(arena, MacroMixture, domain->ghosted_cells);
        jacobian->slopes = ARENA_NEW(arena, SourceSlopes, (size_t)domain->cells * jacobian->species);
    }
    TRY(arena_check(arena));
    inner_faces_visit(domain, add_inner_face, jacobian);
    for (int n = 0; n < domain->boundary_count; n++)
        add_boundary_face(jacobian, n);
    TRY(halo_unit_create(sizeof(Macro), &jacobian->unit));
    TRY(halo_unit_create(sizeof(MacroChange), &jacobian->change_unit));
    return halo_unit_create(sizeof(MacroMixture), &jacobian->mixture_unit);
}

void macro_operator_release(MacroOperator *jacobian) {
    halo_unit_free(&jacobian->unit);
    halo_unit_free(&jacobian->change_unit);
    halo_unit_free(&jacobian->mixture_unit);
}

/* The species go with the mass of a half flux, in the proportions of its cell. */
static void half_loss(const MacroOperator *jacobian, const HalfFlux *half, int ghosted,
                      const MacroChange *at_face, const MacroChange *in_cell, MacroLoss *loss) {
    loss->totals = half_flux_change(half, &at_face->flow, &in_cell->flow);
    if (!jacobian->species)
        return;
    const double *y = jacobian->mixtures[ghosted].fractions;
    double mass = half->area * half_flux_mass(half);
    for (int s = 0; s < jacobian->species; s++)
        loss->species[s] = loss->totals.of[CONSERVED_MASS] * y[s] + mass * at_face->fractions[s];
}

/* Fick's law between the two cells. Conduction acts on theta and the modes' energies, and so already carries
 * the species' enthalpies at a Lewis number of 1; only the rest is added. */
static void add_diffusion(const MacroOperator *jacobian, const MacroFace *face, int side,
                          const MacroChange *in_cell, MacroLoss *loss) {
    const MacroSide *own = &face->side[side], *other = &face->side[1 - side];
    const MacroMixture *mixed = &jacobian->mixtures[own->ghosted];
    const double *beyond = jacobian->mixtures[other->ghosted].diffusion;
    const Gas *species = jacobian->flow->collider.mixture->species;
    double area = own->flux.area;
    double per_widths = 1 / (own->width + other->width);
    double fluxes[GAS_MAX_SPECIES], net = 0;
    for (int s = 0; s < jacobian->species; s++) {
        fluxes[s] = (mixed->diffusion[s] + beyond[s]) * per_widths * in_cell->fractions[s];
        net += fluxes[s];
    }
    for (int s = 0; s < jacobian->species; s++) {
        double flux = fluxes[s] - net * mixed->fractions[s];
        double rest = area * (flux - own->flux.conduction * in_cell->fractions[s]);
        loss->species[s] += area * flux;
        loss->totals.of[CONSERVED_ENERGY] += rest * 2.5 * species[s].gas_constant * mixed->temperatures[0];
        for (int mode = 0; mode < 2; mode++) {
            loss->totals.of[CONSERVED_ROTATION + mode] += rest * mixed->mode_energies[mode][s];
            loss->totals.of[CONSERVED_ENERGY] += rest * mixed->mode_energies[mode][s];
        }
    }
}

static void add_loss(const MacroOperator *jacobian, double sign, const MacroLoss *term, MacroLoss *sum) {
    for (int k = 0; k < CONSERVED_SLOTS; k++)
        sum->totals.of[k] += sign * term->totals.of[k];
    for (int s = 0; s < jacobian->species; s++)
        sum->species[s] += sign * term->species[s];
}

/* What a boundary face sends back of the change in what leaves through it. */
static MacroLoss boundary_return(const MacroOperator *jacobian, const MacroFace *face,
                                 const MacroChange *in_cell, const MacroLoss *leaving) {
    const Flow *flow = jacobian->flow;
    const HalfFlux *half = &face->side[0].flux;
    const BoundaryFace *boundary = &flow->domain->boundary[face->boundary];
    MacroLoss returned = {0};
    if (boundary->patch->kind == BOUNDARY_WALL) {
        const WallFace *wall = &flow->walls.faces[flow->transport.wall_index[face->boundary]];
        returned.totals =
            wall_return(&flow->collider, wall, &leaving->totals, leaving->species, returned.species);
    } else if (boundary->patch->kind == BOUNDARY_SYMMETRY) { /* all, with its normal momentum reversed */
        add_loss(jacobian, 1, leaving, &returned);
        double push = 2 * vector_dot(leaving->totals.of + CONSERVED_MOMENTUM, half->normal);
        vector_add_scaled(returned.totals.of + CONSERVED_MOMENTUM, -push, half->normal);
    } else if (boundary->patch->kind == BOUNDARY_OUTFLOW) { /* the other half of the cell's own gas */
        HalfFlux back = *half;
        back.fraction = 1 - half->fraction;
        for (int d = 0; d < 3; d++)
            back.normal[d] = -half->normal[d];
        MacroChange outside = *in_cell;
        if (outflow_holds_pressure(flow, boundary)) /* relative changes, at constant pressure */
            outside.flow.of[MACRO_DENSITY] = -outside.flow.of[MACRO_THETA];
        half_loss(jacobian, &back, face->side[0].ghosted, &outside, &outside, &returned);
    }
    return returned;
}

void macro_side_loss(const MacroOperator *jacobian, const MacroFace *face, int side,
                     const MacroChange *at_face, const MacroChange *in_cell, MacroLoss *loss) {
    half_loss(jacobian, &face->side[side].flux, face->side[side].ghosted, at_face, in_cell, loss);
    if (face->boundary >= 0) {
        MacroLoss returned = boundary_return(jacobian, face, in_cell, loss);
        add_loss(jacobian, -1, &returned, loss);
    } else if (jacobian->species) {
        add_diffusion(jacobian, face, side, in_cell, loss);
    }
}

static void add_species_terms(const MacroOperator *jacobian, int cell, const MacroChange *change,
                              MacroLoss *loss) {
    const Domain *domain = jacobian->flow->domain;
    int ghosted = domain->ghosted_index[cell];
    const MacroMixture *mixed = &jacobian->mixtures[ghosted];
    double density = jacobian->state[ghosted].of[MACRO_DENSITY];
    for (int s = 0; s < jacobian->species; s++)
        loss->species[s] = jacobian->cells[cell].inertia * density *
                           (mixed->fractions[s] * change->flow.of[MACRO_DENSITY] + change->fractions[s]);
    macro_add_collision_loss(jacobian->flow->collider.mixture, mixed,
                             jacobian->slopes + (size_t)cell * jacobian->species,
                             domain->volume[ghosted] * density, change, loss);
}

void macro_cell_loss(const MacroOperator *jacobian, int cell, const MacroChange *change, MacroLoss *loss) {
    const Domain *domain = jacobian->flow->domain;
    const Macro *state = &jacobian->state[domain->ghosted_index[cell]];
    const MacroCell *terms = &jacobian->cells[cell];
    const double *dq = change->flow.of;
    Conserved lost = macro_conserved_change(state, &change->flow);
    for (int k = 0; k < CONSERVED_SLOTS; k++)
        lost.of[k] *= terms->inertia;
    double theta = state->of[MACRO_THETA];
    double heating = theta * dq[MACRO_THETA];
    for (int mode = 0; mode < 2; mode++)
        lost.of[CONSERVED_ROTATION + mode] +=
            terms->exchange[mode] * (dq[MACRO_ROTATION + mode] - terms->heat_capacity[mode] * heating);
    if (domain->planar_area)
        lost.of[CONSERVED_MOMENTUM + 1] +=
            terms->hoop * dq[MACRO_VELOCITY + 1] -
            domain->planar_area[cell] * state->of[MACRO_DENSITY] * (theta * dq[MACRO_DENSITY] + heating);
    loss->totals = lost;
    if (jacobian->species)
        add_species_terms(jacobian, cell, change, loss);
}

static void change_at_face(const MacroOperator *jacobian, const MacroSide *side, const MacroChange *changes,
                           MacroChange *at_face) {
    const MacroChange *behind = &changes[side->behind], *middle = &changes[side->ghosted];
    const MacroChange *ahead = &changes[side->ahead];
    at_face->flow = macro_at_face(side, &behind->flow, &middle->flow, &ahead->flow);
    for (int s = 0; s < jacobian->species; s++)
        at_face->fractions[s] =
            macro_reconstruct(side, behind->fractions[s], middle->fractions[s], ahead->fractions[s]);
}

Status macro_operator_apply(const MacroOperator *jacobian, MacroChange *changes, MacroLoss *losses) {
    const Domain *domain = jacobian->flow->domain;
    TRY(halo_begin(&domain->halo[GHOSTS - 1], jacobian->change_unit, changes, changes));
    for (int cell = 0; cell < domain->cells; cell++)
        macro_cell_loss(jacobian, cell, &changes[domain->ghosted_index[cell]], &losses[cell]);
    TRY(halo_end(&domain->halo[GHOSTS - 1], jacobian->change_unit, changes, changes));
    MacroChange at_face = {0};
    MacroLoss loss[2] = {0};
    for (const MacroFace *face = jacobian->faces; face < jacobian->faces + jacobian->face_count; face++) {
        int sides = face->boundary < 0 ? 2 : 1;
        for (int n = 0; n < sides; n++) {
            change_at_face(jacobian, &face->side[n], changes, &at_face);
            macro_side_loss(jacobian, face, n, &at_face, &changes[face->side[n].ghosted], &loss[n]);
        }
        if (sides == 2)
            add_loss(jacobian, -1, &loss[1], &loss[0]);
        for (int n = 0; n < sides; n++)
            if (face->side[n].cell >= 0)
                add_loss(jacobian, n == 0 ? 1 : -1, &loss[0], &losses[face->side[n].cell]);
    }
    return STATUS_OK;
}
