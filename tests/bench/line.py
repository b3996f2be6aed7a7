#!/usr/bin/python3
"""Measures the real daemon with its journal on disk: punctuality, a burst, sustained rate and memory."""
import argparse
import contextlib
import random
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import msgpack  # type: ignore
import zmq

import boards

PATIENCE_MS = 60_000
LIMIT_MS = 200


class Line:
    """A scanner and a saw. Times run from the scanner's send to the saw's receipt."""

    def __init__(self, context: "zmq.Context[Any]", folder: str, pid: int, jobs: list[dict[str, Any]]) -> None:
        self.pid = pid
        # The id comes last and has a fixed length, so that a job is packed only once.
        nameless = ({key: value for key, value in job.items() if key != "id"} for job in jobs)
        self.bodies = [msgpack.packb(job | {"id": "0" * 9})[:-9] for job in nameless]
        self.sent_at: list[float] = []
        self.latencies_ms: list[float] = []
        self.scanner, self.saw = context.socket(zmq.PUSH), context.socket(zmq.SUB)
        self.scanner.sndhwm = self.saw.rcvhwm = 0
        self.saw.rcvtimeo = PATIENCE_MS
        self.scanner.connect(f"ipc://{folder}/pull")
        self.saw.connect(f"ipc://{folder}/publish")
        self.saw.subscribe("")
        self.saw.recv_multipart()

    @property
    def in_flight(self) -> int:
        return len(self.sent_at) - len(self.latencies_ms)

    def send(self) -> None:
        number = len(self.sent_at)
        self.sent_at.append(time.monotonic())
        self.scanner.send(self.bodies[number % len(self.bodies)] + b"%09d" % number)

    def receive(self) -> None:
        topic, body = self.saw.recv(), self.saw.recv()
        if topic == b"reject.":
            raise RuntimeError(f"a job was refused: {msgpack.unpackb(body)}")
        if found := re.search(rb"\xa2id\xa9(\d{9})", body):
            self.latencies_ms.append((time.monotonic() - self.sent_at[int(found[1])]) * 1000)

    def drain(self) -> None:
        while self.in_flight:
            self.receive()

    def memory_mib(self, field: str) -> float:
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(status.partition(f"{field}:")[2].split()[0]) / 1024


@contextlib.contextmanager
def line_of(bin_dir: Path, jobs: list[dict[str, Any]], *flags: str) -> Iterator[Line]:
    # The journal goes beside the build, since /tmp may be in memory.
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory(dir=bin_dir.parent) as state:
        ports = [f"--{port}=ipc://{folder}/{port}" for port in ("pull", "publish", "control")]
        daemon = subprocess.Popen([str(bin_dir / "sawlined"), f"--state-dir={state}", *ports, *flags],
                                  stderr=subprocess.DEVNULL)
        context: zmq.Context[Any] = zmq.Context()
        try:
            yield Line(context, folder, daemon.pid, jobs)
        finally:
            context.destroy(linger=0)
            daemon.terminate()
            daemon.wait()


def pace(line: Line, name: str, count: int, per_minute: int) -> None:
    start = time.monotonic()
    for number in range(count):
        while (wait := start + number * 60 / per_minute - time.monotonic()) > 0:
            if line.saw.poll(int(wait * 1000) + 1):
                line.receive()
        line.send()
    line.drain()
    times = sorted(line.latencies_ms)
    print(f"{count} {name} at {per_minute} a minute: {sum(ms <= LIMIT_MS for ms in times) / count:.1%} inside "
          f"{LIMIT_MS} ms; median {times[count // 2]:.0f} ms, worst {times[-1]:.0f} ms")


def steady(bin_dir: Path, count: int) -> None:
    with line_of(bin_dir, boards.make("plank", count // 2, 1) + boards.make("panel", count - count // 2, 1)) as line:
        pace(line, "planks and panels", count, 600)


def many_orders(bin_dir: Path, count: int) -> None:
    """Each list has parts for planks and for panels. Their quantities are small, so orders end along the way."""
    rng = random.Random(1)
    kinds = boards.make("plank", count, 1), boards.make("panel", count, 1)
    jobs = [{key: value for key, value in kinds[n % 2][n].items() if key != "pieces"} for n in range(count)]
    for n, job in enumerate(jobs):
        job["board"] = job["board"] | {"material": ("oak", "chipboard")[n % 2]}
    with tempfile.TemporaryDirectory() as folder:
        for number in range(50):
            rows = [f"{rng.randint(250, 1400)},{rng.randint(30, 100)},{rng.randint(1, 4)},oak" if n % 2 else
                    f"{rng.randint(250, 1200)},{rng.randint(100, 700)},{rng.randint(1, 4)},chipboard"
                    for n in range(200)]
            Path(folder, f"order-{number:02}.csv").write_text("\n".join(["length,width,quantity,material", *rows, ""]))
        with line_of(bin_dir, jobs, f"--cutlist-dir={folder}") as line:
            pace(line, "boards for 50 lists of 200 rows", count, 300)


def burst(bin_dir: Path) -> None:
    with line_of(bin_dir, boards.make("panel", 1000, 2)) as line:
        for _ in line.bodies:
            line.send()
        line.drain()
        print(f"a burst of 1,000 panels: all planned in {time.monotonic() - line.sent_at[0]:.2f} s")


def sustained(bin_dir: Path, count: int) -> None:
    """The journal is kept small, so that retention is at work for most of the run."""
    with line_of(bin_dir, boards.make("plank", 500, 3), "--time-limit-ms=0", "--max-journal-mib=64") as line:
        resident = []
        for fifth in range(1, 6):
            while len(line.sent_at) < count * fifth // 5:
                line.send() if line.in_flight < 500 else line.receive()
            resident.append(f"{line.memory_mib('VmRSS'):.0f}")
        line.drain()
        print(f"{count:,} planks for the fallback: {count / (time.monotonic() - line.sent_at[0]):,.0f} a second")
        print(f"memory after each fifth of them: {', '.join(resident)} MiB; peak {line.memory_mib('VmHWM'):.0f} MiB")


def main(bin_dir: Path, steady_boards: int = 600, sustained_jobs: int = 100_000) -> None:
    steady(bin_dir, steady_boards)
    many_orders(bin_dir, steady_boards // 2)
    burst(bin_dir)
    sustained(bin_dir, sustained_jobs)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin-dir", type=Path, default=Path(__file__).parents[2] / "build" / "bin")
    parser.add_argument("--steady-boards", type=int, default=600)
    parser.add_argument("--sustained-jobs", type=int, default=100_000)
    main(**vars(parser.parse_args()))
