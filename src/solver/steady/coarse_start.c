/* Recursive: to fill a flow, fill one on the next coarser mesh, solve that roughly, and interpolate it. */
#include "solver/steady/coarse_start.h"

#include "base/collective.h"
#include "mesh/coarsen.h"
#include "mesh/decomposition.h"
#include "mesh/metrics.h"
#include "solver/flow/exchange.h"
#include "solver/flow/initial_state.h"
#include "solver/steady/prolongation.h"
#include "solver/steady/steady.h"

/* On each coarse mesh. The residual of the first few steps says little; past the most, finer meshes do
 * better. */
enum { FEWEST_STEPS = 6, MOST_STEPS = 100 };
/* Times the case's tolerance. Interpolation to the next mesh leaves a larger residual than that anyway. */
static const double LOOSER = 30;
/* Times its load tolerance. The loads change by more than that from one mesh to the next. */
static const double LOOSER_LOADS = 4;
/* At most. The shock has to move again on the finer mesh, which long pseudo-time steps would overshoot. */
static const double CFL_AFTER_REFINING = 20;

typedef struct {
    CoarseObserver observer;
    void *context;
    bool interrupted;
} Watch;

/* A mesh is worth solving on if it can still show the flow, saves a third of the cells, and is valid. */
static bool is_useful(const Mesh *coarse, const Mesh *fine) {
    static const int FEWEST_CELLS[] = {40, 100, 100}; /* by dimensions */
    int along[3], tangled[3];
    int64_t cells = mesh_cell_count(coarse);
    return cells >= FEWEST_CELLS[coarse->dimensions - 1] && 3 * cells <= 2 * mesh_cell_count(fine) &&
           decomposition_choose(coarse, SPLIT_FOR_HALOS, 1, along) == STATUS_OK &&
           !metrics_find_tangled_cell(coarse, 1, tangled);
}

static bool is_close_enough(const StepReport *report, const SolverSettings *solver) {
    return report->progress.step >= FEWEST_STEPS &&
           (report->residual < LOOSER * solver->tolerance ||
            report->load_error < LOOSER_LOADS * solver->load_tolerance);
}

static Status solve_roughly(Flow *flow, Steady *steady, Watch *watch) {
    TRY(steady_init(steady, flow));
    TRY(exchange_measure(flow));
    TRY(steady_start(steady));
    while (!watch->interrupted && flow->report.progress.step < MOST_STEPS) {
        TRY(steady_step(steady));
        watch->interrupted =
            watch->observer &&
            watch->observer(watch->context, mesh_cell_count(flow->domain->mesh), &flow->report);
        if (is_close_enough(&flow->report, &flow->plan->setup.solver))
            break;
    }
    flow_apply_deferred(flow->kinetic);
    return STATUS_OK;
}

static Status fill(Flow *flow, Watch *watch);

static Status fill_from(const Mesh *mesh, Flow *flow, Watch *watch) {
    Flow coarse = {0};
    Steady steady = {0};
    Status status = flow_init(&coarse, flow->domain->comm, flow->plan, mesh);
    if (status == STATUS_OK)
        status = fill(&coarse, watch);
    if (status == STATUS_OK)
        status = solve_roughly(&coarse, &steady, watch);
    steady_release(&steady);
    if (status == STATUS_OK)
        status = collective_status(flow->domain->comm, prolong(coarse.kinetic, flow->kinetic));
    flow->report.progress.pseudo_cfl = fmin(coarse.report.progress.pseudo_cfl, CFL_AFTER_REFINING);
    flow_release(&coarse);
    return status;
}

static Status fill(Flow *flow, Watch *watch) {
    MPI_Comm comm = flow->domain->comm;
    Mesh *coarse = NULL;
    Status status = collective_status(comm, mesh_coarsen(flow->domain->mesh, &coarse));
    if (status == STATUS_OK)
        status = initial_mass(flow);
    if (status == STATUS_OK && is_useful(coarse, flow->domain->mesh))
        status = fill_from(coarse, flow, watch);
    else if (status == STATUS_OK)
        status = initial_fill(flow);
    if (coarse)
        mesh_destroy(coarse);
    return status;
}

Status coarse_start(Flow *flow, CoarseObserver observer, void *context) {
    return fill(flow, &(Watch){.observer = observer, .context = context});
}
