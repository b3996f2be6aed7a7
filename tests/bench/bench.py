#!/usr/bin/python3
"""Measures Sawline on seeded boards of each kind, or on suites of your own (one JSON job a line)."""
import argparse
import json
import os
import subprocess
from pathlib import Path
from statistics import fmean

import boards
import line
import orders
import plot
import report
from boards import Job
from solver import COMMON_FLAGS, Result, by_list, running

TIMES_MS = [1.0, 10.0, 100.0, 1000.0]
ENGINES = ("auto", "bthc", "lid")
Suites = dict[str, list[Job]]


def percent(results: list[Result], best: list[float]) -> float:
    return 100 * fmean(result.value / top if top else 1 for result, top in zip(results, best))


def measure_value(bin_dir: Path, name: str, jobs: list[Job]) -> plot.Curves:
    groups = by_list(jobs)
    runs: dict[tuple[str, float], list[Result]] = {(engine, ms): [] for engine in ENGINES for ms in TIMES_MS}
    with running(bin_dir) as solver:
        for group in groups:
            if len(group) > 1:
                solver.warm_up(group)
            for (engine, ms), results in runs.items():
                results += [solver.solve(job, engine, ms) for job in group]
        peak = solver.peak_mib()
    known = [job.get("meta", {}).get("reference", 0) for group in groups for job in group]
    best = [max(reference, *(results[n].value for results in runs.values())) for n, reference in enumerate(known)]
    curves = {engine: [percent(runs[engine, ms], best) for ms in TIMES_MS] for engine in ENGINES}
    for engine, curve in curves.items():
        usual = runs[engine, 100]
        print(f"{name:12}{engine:7}" + "".join(f"{value:9.2f}" for value in curve) +
              f"{percent(usual, [result.bound for result in usual]):10.2f}"
              f"{sum(result.proven for result in usual):5}/{len(usual):<3}"
              f"{max(result.elapsed_ms for result in usual):10.1f}" + (f"{peak:10.0f}" if engine == "auto" else ""),
              flush=True)
    return curves


def value_against_time(bin_dir: Path, suites: Suites) -> dict[str, plot.Curves]:
    print("\nPercent of the best known value, on one thread. The last four columns are at 100 ms.")
    print(f"{'boards':12}{'engine':7}" + "".join(f"{f'{ms:g} ms':>9}" for ms in TIMES_MS) +
          "  of bound   proven  worst ms  peak MiB")
    return {name: measure_value(bin_dir, name, jobs) for name, jobs in suites.items()}


def value_against_threads(bin_dir: Path, suites: Suites) -> None:
    counts = sorted({1, 2, os.cpu_count() or 1})
    print("\nPercent of one thread's value, at 100 ms.")
    print(f"{'boards':12}" + "".join(f"{f'{count} threads':>12}" for count in counts))
    for name, jobs in suites.items():
        runs: list[list[Result]] = []
        for count in counts:
            runs.append([])
            with running(bin_dir, "--threads", str(count)) as solver:
                for group in by_list(jobs):
                    solver.warm_up(group)
                    runs[-1] += [solver.solve(job, "auto", 100) for job in group]
        alone = [result.value for result in runs[0]]
        print(f"{name:12}" + "".join(f"{percent(run, alone):12.3f}" for run in runs), flush=True)


def kernel_rates(bin_dir: Path) -> None:
    output = subprocess.run([bin_dir / "kernel_rate"], capture_output=True, text=True, check=True).stdout
    rows = {name: [float(rate) for rate in rates] for name, *rates in map(str.split, output.splitlines())}
    print("\nAdd-and-max operations a nanosecond, or for `screen` shapes scored.")
    print(f"{'kernel':10}{'loop':7}{'rate':>7}{'x scalar':>10}{'of peak':>9}")
    for name, (*rates, peak) in rows.items():
        for loop, rate, scalar in zip(("join", "tile", "chain", "screen"), rates, rows["scalar"]):
            of_peak = f"{rate / peak:9.0%}" if peak and loop != "screen" else ""
            print(f"{name:10}{loop:7}{rate:7.2f}{rate / scalar:10.1f}{of_peak}")


def load(path: Path) -> list[Job]:
    try:
        return [json.loads(line) for line in path.read_text("utf-8-sig").splitlines() if line.strip()]
    except (OSError, ValueError) as why:
        raise SystemExit(f"{path}: {why}") from None


def main() -> None:
    parts = ("kernel", "value", "tenfold", "threads", "orders", "together", "line", "report")
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("suites", nargs="*", type=Path, help="a job's meta.reference counts as a known value")
    parser.add_argument("--only", action="append", choices=parts, help="may be repeated")
    parser.add_argument("--boards", type=int, default=8, help="of each kind (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--plot", type=Path, metavar="FILE.svg", help="draw value against time")
    parser.add_argument("--cutlist", type=Path, metavar="FILE.csv", help="an order to fill from the suites")
    parser.add_argument("--tune", action="append", default=[], metavar="NAME=VALUE",
                        help="set a constant of core/base/tuning.h; may be repeated")
    args = parser.parse_args()
    COMMON_FLAGS.extend(f"--tune={setting}" for setting in args.tune)
    bin_dir = Path(os.environ.get("SAWLINE_BUILD_DIR", Path(__file__).parents[2] / "build")) / "bin"
    chosen = args.only or (["orders", "together"] if args.cutlist else ["value"] if args.suites else parts)
    suites = {path.stem: load(path) for path in args.suites}
    suites = suites or {kind: boards.make(kind, args.boards, args.seed) for kind in boards.KINDS}

    if "kernel" in chosen:
        kernel_rates(bin_dir)
    if "value" in chosen:
        charts = value_against_time(bin_dir, suites)
        if args.plot:
            args.plot.write_text(plot.draw(TIMES_MS, charts))
    if "tenfold" in chosen:
        count = args.boards // 2 or 1
        value_against_time(bin_dir, {kind: boards.make(kind, count, args.seed) for kind in boards.TENFOLD})
    if "threads" in chosen:
        value_against_threads(bin_dir, suites)
    if "orders" in chosen:
        orders.main(bin_dir, args.seed, args.cutlist, suites)
    if "together" in chosen:
        orders.together(bin_dir, args.seed, args.cutlist, suites)
    if "line" in chosen:
        line.main(bin_dir)
    if "report" in chosen:
        report.main(bin_dir)


if __name__ == "__main__":
    main()
