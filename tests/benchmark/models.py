"""The processor time of a whole steady run under each model, over BGK's."""
import resource
import tempfile

from harness import ROOT, Program

CASE = ROOT / "inputs" / "validation" / "dsmc-nitrogen-m15.yaml"
MODELS = ["bgk", "es-bgk", "fokker-planck", "es-fokker-planck"]
VARIANTS = {
    "cylinder": {},
    "cylinder, `resolution: fine`": {"resolution": "fine"},
    "sphere, axisymmetric": {"geometry.shape": "sphere"},
}
ROUNDS = 3  # the models take turns, and each keeps its least time


def processor_seconds(settings: dict) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with tempfile.TemporaryDirectory() as scratch:
        Program(scratch).run(CASE, set=settings)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    print(f"\n| Mach 15 | `bgk`, s | {' | '.join(f'`{model}`' for model in MODELS[1:])} |")
    print("|---" * (len(MODELS) + 1) + "|")
    for name, changes in VARIANTS.items():
        rounds = [[processor_seconds({**changes, "model": model}) for model in MODELS] for _ in range(ROUNDS)]
        bgk, *others = map(min, zip(*rounds))
        print(f"| {name} | {bgk:.2f} | {' | '.join(f'{time / bgk:.1f}' for time in others)} |", flush=True)


if __name__ == "__main__":
    main()
