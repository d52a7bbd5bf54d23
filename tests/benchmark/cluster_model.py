"""A model of one steady pass on a cluster: the busiest rank's arithmetic and messages, added up.

It is no measurement. The network is an assumption, and scaling.py supplies the rest from small runs. Every
cell costs the same here. Planning, the coarse start and the output are left out.
"""
import math
from dataclasses import dataclass

LATENCY, BANDWIDTH = 2e-6, 1e9  # seconds a message, and bytes a second for each rank in each direction

# The solver's own numbers, for nitrogen in single precision.
BLOCK_BYTES = 384  # of 32 velocities in one cell
BEAM_BLOCKS, SLAB_LAYERS = 4, 4  # transport/cut/beam.h
MACRO_BYTES = 56  # of the correction's unknowns in one cell
FEWEST_BOX_CELLS, COARSEST_CELLS = 256, 16  # solver/steady/aggregates.c and multigrid.c


@dataclass
class Costs:
    """Seconds for one cell on one rank."""
    block: float  # a pass over one block of velocities
    moments: float  # a pass's targets, walls and correction, without GMRES
    product: float  # an iteration of GMRES, without its preconditioner
    cycle: float  # a multigrid cycle, with its share of the factorisations


@dataclass
class Counts:
    """Of a pass."""
    iterations: float  # of GMRES, on one rank
    iteration_growth: float  # this and the rest are from the runs on most ranks
    pass_growth: float  # what splitting space adds to the number of passes
    sweep_growth: float  # and to the sweeps of each
    reductions: float
    group_bytes: float  # between a cell's owner and each group, both ways together
    group_exchanges: float


@dataclass
class Layout:
    cells: list[int]
    blocks: int
    groups: int
    along: list[int]

    @property
    def ranks(self) -> int:
        return self.groups * math.prod(self.along)

    @property
    def box(self) -> list[int]:
        return [math.ceil(cells / ranks) for cells, ranks in zip(self.cells, self.along)]

    @property
    def own_blocks(self) -> int:
        """A block stays with its mirror image."""
        return 2 * math.ceil(self.blocks / 2 / self.groups)

    @property
    def side_cells(self) -> float:
        """On those sides of a box that have a neighbour."""
        sides = [min(2, ranks - 1) / cells for cells, ranks in zip(self.box, self.along)]
        return math.prod(self.box) * sum(sides)


@dataclass
class Pass:
    """Seconds on the busiest rank."""
    ideal: float  # the time of one rank, over the number of ranks
    kinetic: float  # with the waits of a pipeline
    halos: float
    groups: float
    moments: float
    hidden: float  # of the halos, if the network moves them while the rank works on the block before
    growth: float  # of the number of passes

    @property
    def total(self) -> float:
        return self.kinetic + self.halos + self.groups + self.moments

    def efficiency(self, overlap: bool) -> float:
        return self.ideal / (self.total - overlap * self.hidden) / self.growth


def cube_sides(cells: float) -> float:
    return 6 * cells ** (2 / 3)


def macro_exchange(cells: float, layers: int = 1) -> float:
    return 6 * LATENCY + layers * cube_sides(cells) * MACRO_BYTES / BANDWIDTH


def cycle_seconds(cells: float, ranks: float, costs: Costs) -> float:
    """The levels follow one another, and the coarse ones leave most ranks idle. The mesh is smoothed once,
    and the others twice. A smoothing takes two exchanges, and so do the transfers to the next level."""
    smoothing = costs.cycle / (1 + 2 / 7)  # each level has an eighth of the cells
    seconds, smoothings = 0.0, 1
    while cells > COARSEST_CELLS:
        box = cells / ranks
        overlap = cube_sides(box) if ranks > 2 else 0
        seconds += smoothings * smoothing * (box + overlap)
        seconds += (2 * smoothings + 2) * macro_exchange(box) if ranks > 1 else 0
        cells, smoothings = cells / 8, 2
        while ranks > 1 and cells < FEWEST_BOX_CELLS * ranks:
            ranks = max(1, ranks / 2)
    return seconds


def moment_seconds(cells: int, ranks: int, costs: Costs, counts: Counts, iterations: float) -> float:
    box = cells / ranks
    shared_faces = 1 + cube_sides(box) / 6 / box if ranks > 1 else 1  # both ranks compute a face between them
    # GMRES also preconditions its right side.
    seconds = box * shared_faces * (costs.moments + iterations * costs.product)
    seconds += (iterations + 1) * cycle_seconds(cells, ranks, costs)
    if ranks > 1:
        seconds += (iterations + 2) * macro_exchange(box, layers=4)  # two layers of twice the unknowns
        seconds += counts.reductions * 2 * math.log2(ranks) * LATENCY
    return seconds


def pipeline_filling(layout: Layout) -> tuple[float, float]:
    """On cut cells: the parts in which a rank sweeps its box, and its idle time over its busy time."""
    slabs = math.ceil(layout.box[2] / SLAB_LAYERS)
    octants = math.ceil(4 / layout.groups)
    parts = slabs * max(2 * octants, math.ceil(layout.own_blocks / BEAM_BLOCKS))
    stages = layout.along[0] + layout.along[1] - 2 + slabs * (layout.along[2] - 1)
    return parts, octants * stages / parts


def model_pass(layout: Layout, cut: bool, costs: Costs, counts: Counts) -> Pass:
    cells, box = math.prod(layout.cells), math.prod(layout.box)
    alone = cells * layout.blocks * costs.block + moment_seconds(cells, 1, costs, counts, counts.iterations)
    kinetic = box * layout.own_blocks * costs.block * counts.sweep_growth
    layer = layout.side_cells * layout.own_blocks * BLOCK_BYTES / BANDWIDTH
    if cut:
        parts, filling = pipeline_filling(layout)
        steady = layer / 2 + 2 * parts * LATENCY  # one layer, through the downwind sides
        hidden = min(steady, kinetic)
        kinetic, halos = kinetic * (1 + filling), steady * (1 + filling)
    else:
        halos = 2 * layer + 6 * layout.own_blocks * LATENCY
        hidden = min(halos, kinetic) * (1 - 1 / layout.own_blocks)
    messages = counts.group_exchanges * layout.groups
    groups = box * counts.group_bytes / BANDWIDTH + messages * LATENCY if layout.groups > 1 else 0
    moments = moment_seconds(cells, layout.ranks, costs, counts, counts.iterations * counts.iteration_growth)
    return Pass(alone / layout.ranks, kinetic, halos, groups, moments, hidden, counts.pass_growth)
