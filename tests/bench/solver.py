"""Runs `sawline solve` as a line would: one board at a time, timed from outside, with the tables built."""
import json
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from boards import Job

WARM_UP_MS = 5000

# Flags for every run, such as --tune.
COMMON_FLAGS: list[str] = []


@dataclass
class Result:
    value: float
    bound: float
    proven: bool
    elapsed_ms: float
    plan: Job


class Solver:
    def __init__(self, process: "subprocess.Popen[str]") -> None:
        self.process = process

    def solve(self, job: Job, engine: str, time_limit_ms: float) -> Result:
        assert self.process.stdin and self.process.stdout
        request = json.dumps(job | {"engine": engine, "time_limit_ms": time_limit_ms})
        start = time.perf_counter()
        print(request, file=self.process.stdin, flush=True)
        answer = self.process.stdout.readline()
        elapsed_ms = (time.perf_counter() - start) * 1e3
        plan = json.loads(answer)
        if "error" in plan:
            raise SystemExit(f"{job.get('id')} was refused: {plan['error']}")
        return Result(plan["value"], plan["bound"], plan["status"] == "optimal", elapsed_ms, plan)

    def warm_up(self, jobs: list[Job]) -> None:
        """Takes jobs that share their pieces and saw."""
        board = {side: max(job["board"][side] for job in jobs) for side in ("length", "width")}
        pieces = [{key: piece[key] for key in piece if key != "quantity"} for piece in jobs[0]["pieces"]]
        self.solve(jobs[0] | {"board": board, "defects": [], "pieces": pieces}, "auto", WARM_UP_MS)

    def peak_mib(self) -> float:
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{self.process.pid}/status").read_text())
        return int(peak[1]) / 1024 if peak else 0


@contextmanager
def running(bin_dir: Path, *flags: str) -> Iterator[Solver]:
    """What the solver says on standard error, such as an order's summary, is shown only if it fails."""
    with tempfile.TemporaryFile("w+") as said:
        try:
            with subprocess.Popen([str(bin_dir / "sawline"), "solve", *COMMON_FLAGS, *flags, "-"], text=True,
                                  stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=said) as process:
                yield Solver(process)
        except (OSError, ValueError):
            said.seek(0)
            raise SystemExit(said.read()) from None


def by_list(jobs: list[Job]) -> list[list[Job]]:
    groups: dict[str, list[Job]] = {}
    for job in jobs:
        groups.setdefault(json.dumps([job["pieces"], job.get("saw")]), []).append(job)
    return list(groups.values())
