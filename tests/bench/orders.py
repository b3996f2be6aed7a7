"""Fills seeded orders under each policy, and compares the wood that they take."""
import random
import tempfile
from pathlib import Path

import boards
from boards import Job
from solver import running

MAX_BOARDS = 400


def wood_taken(bin_dir: Path, cutlist: Path, jobs: list[Job], policy: str) -> tuple[int, float]:
    """The boards, and their area, up to the one that completes the order."""
    area = 0.0
    with running(bin_dir, "--cutlist", str(cutlist), "--order-policy", policy) as solver:
        for count, job in enumerate(jobs):
            plan = solver.solve({key: job[key] for key in job if key != "pieces"}, "auto", 100).plan
            if not any(piece.get("quantity") for piece in plan["pieces"]):
                return count, area
            area += job["board"]["length"] * job["board"]["width"]
    raise SystemExit(f"{cutlist.name} is not filled by these {len(jobs)} boards")


def compare(bin_dir: Path, name: str, cutlist: Path, jobs: list[Job]) -> None:
    (boards_before, before), (boards_after, after) = (wood_taken(bin_dir, cutlist, jobs, policy)
                                                      for policy in ("value", "finish"))
    print(f"{name:12}{boards_before:8}{boards_after:8}{1 - after / before:12.1%}", flush=True)


def main(bin_dir: Path, seed: int, cutlist: Path | None, suites: dict[str, list[Job]]) -> None:
    print("\nBoards that an order takes under each policy, at 100 ms a board.")
    print(f"{'boards':12}{'value':>8}{'finish':>8}{'less wood':>12}")
    if cutlist:
        for name, jobs in suites.items():
            compare(bin_dir, name, cutlist, jobs)
        return
    for n, kind in enumerate(("plank", "plank", "plank", "panel"), seed):
        jobs, rng = boards.make(kind, MAX_BOARDS, n), random.Random(n)
        rows = [f"{piece['length']},{piece['width']},{rng.randint(10, 60)}" for piece in jobs[0]["pieces"]]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "order.csv")
            path.write_text("\n".join(["length,width,quantity", *rows, ""]))
            compare(bin_dir, f"{kind} {n}", path, jobs)
