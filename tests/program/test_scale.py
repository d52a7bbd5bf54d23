"""Memory as cells, velocities and ranks grow. With -s it prints the figures, and the processor times."""
import os
import re

from small_cases import TUBE

SQUARE = {**TUBE, "geometry": {"shape": "box", "size": [0.1, 0.1]},
          "solver": {"mode": "transient", "end_time": 2e-9, "time_step": 1e-9}}


def peak_memory(bowshock, cells, points, ranks=1):
    before = sum(os.times()[2:4])
    result = bowshock.run(SQUARE, ranks=ranks, set={"mesh.cells": cells, "velocity_grid.points": points})
    seconds, summary = sum(os.times()[2:4]) - before, result.summary
    (result.folder / "checkpoint.h5").unlink()
    peak, promised = summary["peak_memory_bytes"], float(re.search(r"(\S+) MB for each", result.stdout)[1])
    print(f"{ranks} ranks, {summary['cells']} cells, {summary['velocities']} velocities: {peak / 1e6:.0f} MB "
          f"for each rank, {promised:.0f} MB promised, {seconds:.2f} s")
    assert 0.7 < peak / 1e6 / promised < 1.2
    return peak


def test_memory_for_each_rank_is_flat_as_ranks_and_cells_grow_together(bowshock):
    peaks = [peak_memory(bowshock, [40, 24 * ranks], 32, ranks) for ranks in (2, 3, 5)]
    assert max(peaks) < 1.1 * min(peaks)


def test_memory_is_linear_in_cells_and_in_velocities(bowshock):
    base = peak_memory(bowshock, [20, 20], 20)
    for fourfold, tenfold in [(([40, 40], 20), ([80, 50], 20)), (([20, 20], 40), ([20, 20], [80, 50]))]:
        slopes = [(peak_memory(bowshock, *sizes) - base) / more for sizes,
                  more in [(fourfold, 3), (tenfold, 9)]]
        assert 0.85 < slopes[1] / slopes[0] < 1.15
