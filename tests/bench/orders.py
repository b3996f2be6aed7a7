"""Compares the wood that seeded orders take under each policy, and together or one after another."""
import itertools
import math
import random
import tempfile
from pathlib import Path

import boards
from boards import Job
from solver import running

MAX_BOARDS = 400


def make_order(rng: random.Random, pieces: list[Job]) -> str:
    """Fewer of the large pieces, which few boards have room for."""
    if "quantity" in pieces[0]:
        return "length,width,quantity,rotate\n" + "".join(
            "{length},{width},{quantity},{rotate}\n".format(**piece) for piece in pieces)
    areas = [piece["length"] * piece["width"] for piece in pieces]
    return "length,width,quantity\n" + "".join(
        f"{piece['length']},{piece['width']},{math.ceil(rng.uniform(30, 90) * min(areas) / area)}\n"
        for piece, area in zip(pieces, areas))


def wood_taken(bin_dir: Path, cutlist: Path | str, jobs: list[Job], policy: str) -> tuple[int, float] | None:
    """The boards, and their area, up to the last piece of the order; None if they do not complete it."""
    area = end = 0.0
    with running(bin_dir, "--cutlist", str(cutlist), "--order-policy", policy) as solver:
        for count, job in enumerate(jobs):
            plan = solver.solve({key: job[key] for key in job if key != "pieces"}, "auto", 100).plan
            if not any(piece.get("quantity") for piece in plan["pieces"]):
                return count, area - end
            length, width = job["board"]["length"], job["board"]["width"]
            area += length * width
            end = width * (length - max((spot["x"] + spot["length"] for spot in plan["placements"]), default=0))
    return None


def report(name: str, before: tuple[int, float] | None, after: tuple[int, float] | None) -> None:
    counts = "".join(f"{taken[0] if taken else 'too few':>9}" for taken in (before, after))
    saving = f"{1 - after[1] / before[1]:12.1%}" if before and after and before[1] else ""
    print(f"{name:12}{counts}{saving}", flush=True)


def compare(bin_dir: Path, name: str, cutlist: Path, jobs: list[Job]) -> None:
    report(name, *(wood_taken(bin_dir, cutlist, jobs, policy) for policy in ("value", "finish")))


def in_turn(bin_dir: Path, cutlists: list[Path], jobs: list[Job]) -> tuple[int, float] | None:
    count, area = 0, 0.0
    for cutlist in cutlists:
        taken = wood_taken(bin_dir, cutlist, jobs[count:], "auto")
        if not taken:
            return None
        count, area = count + taken[0], area + taken[1]
    return count, area


def compare_three(bin_dir: Path, name: str, text: str, jobs: list[Job]) -> None:
    """The list's rows are dealt out to three orders. The boards repeat, so that they do not run out."""
    header, *rows = text.splitlines(keepends=True)
    jobs = list(itertools.islice(itertools.cycle(jobs), MAX_BOARDS))
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"order-{n}.csv") for n in range(3)]
        for n, path in enumerate(paths):
            path.write_text("".join([header, *rows[n::3]]))
        report(name, in_turn(bin_dir, paths, jobs), wood_taken(bin_dir, ",".join(map(str, paths)), jobs, "auto"))


def together(bin_dir: Path, seed: int, cutlist: Path | None, suites: dict[str, list[Job]]) -> None:
    print("\nBoards that three orders take, at 100 ms a board.")
    print(f"{'boards':12}{'in turn':>9}{'together':>9}{'less wood':>12}")
    if cutlist:
        for name, jobs in suites.items():
            compare_three(bin_dir, name, cutlist.read_text("utf-8-sig"), jobs)
        return
    for n, kind in enumerate(("plank", "plank", "plank", "panel", "kitchen"), seed):
        jobs = boards.make(kind, MAX_BOARDS, n)
        compare_three(bin_dir, f"{kind} {n}", make_order(random.Random(n), jobs[0]["pieces"]), jobs)


def main(bin_dir: Path, seed: int, cutlist: Path | None, suites: dict[str, list[Job]]) -> None:
    print("\nBoards that an order takes under each policy, at 100 ms a board.")
    print(f"{'boards':12}{'value':>9}{'finish':>9}{'less wood':>12}")
    if cutlist:
        for name, jobs in suites.items():
            compare(bin_dir, name, cutlist, jobs)
        return
    for n, kind in enumerate(("plank", "plank", "plank", "panel", "panel", "kitchen", "windows"), seed):
        jobs = boards.make(kind, MAX_BOARDS, n)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "order.csv")
            path.write_text(make_order(random.Random(n), jobs[0]["pieces"]))
            compare(bin_dir, f"{kind} {n}", path, jobs)
