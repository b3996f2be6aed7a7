#!/usr/bin/python3
"""Measures reports over a busy line's month, and whether they make plans late."""
import argparse
import contextlib
import itertools
import json
import random
import sqlite3
import subprocess
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import msgpack  # type: ignore
import zmq

import boards
from line import LIMIT_MS, PATIENCE_MS, Line

DAY_S, QUARTER_HOUR_S, MONTH_S = 86400, 900, 30 * 86400
GROUPINGS = "hour", "day", "saw", "order", "material"
SAWS, MATERIALS, OPEN_ORDERS, ORDERS_A_MONTH = 4, 6, 50, 1000

# A board's figures in the journal's form (daemon/journal/sums/figures.h): a panel that was cut into 14 pieces.
ONE_BOARD = [4_900_000, 0, 310_000, 0, 97_000, 0, 88_000, 0, 9_000, 0, 392_000, 0,
             1, 1, 0, 0, 14, 14, 0, 0, 0, 1, 0, 1, 950_000]


@contextlib.contextmanager
def daemon_on(bin_dir: Path, state: str, *flags: str) -> Iterator[tuple["zmq.Context[Any]", str, int]]:
    """Gives a context, the folder of the daemon's sockets, and its process id."""
    with tempfile.TemporaryDirectory() as folder:
        ports = [f"--{port}=ipc://{folder}/{port}" for port in ("pull", "publish", "control")]
        daemon = subprocess.Popen([str(bin_dir / "sawlined"), f"--state-dir={state}", *ports, *flags],
                                  stderr=subprocess.DEVNULL)
        context: zmq.Context[Any] = zmq.Context()
        try:
            yield context, folder, daemon.pid
        finally:
            context.destroy(linger=0)
            daemon.terminate()
            daemon.wait()


def run_report(bin_dir: Path, folder: str, *flags: str) -> tuple[bytes, float]:
    """The command's JSON, and the milliseconds from its start to its exit."""
    start = time.monotonic()
    output = subprocess.check_output([str(bin_dir / "sawline"), "report", f"--control=ipc://{folder}/control",
                                      f"--timeout-ms={PATIENCE_MS}", *flags])
    return output, (time.monotonic() - start) * 1000


def write_month(journal: Path, count: int, end: int) -> None:
    """The sums that so many boards would leave, with every saw, material and open order at work all the time."""
    rng = random.Random(1)
    sums: Counter[tuple[int, int, int, str]] = Counter()
    for number in range(count):
        second = end - MONTH_S + number * MONTH_S // count
        order = number * ORDERS_A_MONTH // count + rng.randrange(OPEN_ORDERS)
        for kind, name in enumerate((f"saw-{number % SAWS + 1}", f"wood {rng.randrange(MATERIALS)}", f"order-{order}")):
            sums[QUARTER_HOUR_S, kind, second - second % QUARTER_HOUR_S, name] += 1
            if second >= end - DAY_S:
                sums[1, kind, second, name] += 1
    packed = {n: msgpack.packb([n * figure for figure in ONE_BOARD] + ONE_BOARD[-1:]) for n in set(sums.values())}
    with contextlib.closing(sqlite3.connect(journal)) as database, database:
        database.executemany("INSERT INTO sums VALUES (?, ?, ?, ?, 0, '', ?)",
                             ((*key, packed[n]) for key, n in sums.items()))
    print(f"a month of {count:,} boards on {SAWS} saws, with {MATERIALS} materials and {OPEN_ORDERS} open orders: "
          f"{journal.stat().st_size / 2**20:.0f} MiB of sums")


def plan_steadily(line: Line, count: int) -> str:
    start, first = time.monotonic(), len(line.latencies_ms)
    for number in range(count):
        while (wait := start + number / 5 - time.monotonic()) > 0:
            if line.saw.poll(int(wait * 1000) + 1):
                line.receive()
        line.send()
    line.drain()
    times = line.latencies_ms[first:]
    return f"{sum(ms <= LIMIT_MS for ms in times) / count:.1%} inside {LIMIT_MS} ms, worst {max(times):.0f} ms"


def main(bin_dir: Path, month_boards: int = 1_000_000, steady_boards: int = 150) -> None:
    # The journal goes beside the build, since /tmp may be in memory.
    with tempfile.TemporaryDirectory(dir=bin_dir.parent) as state:
        with daemon_on(bin_dir, state) as (_, folder, _):
            run_report(bin_dir, folder)
        write_month(Path(state) / "journal.sqlite", month_boards, int(time.time()))

        with daemon_on(bin_dir, state) as (context, folder, pid):
            line = Line(context, folder, pid, boards.make("panel", steady_boards, 1))
            for by in GROUPINGS:
                output, took_ms = run_report(bin_dir, folder, "--from=31d", f"--by={by}")
                reply = json.loads(output)
                print(f"by {by:9}{reply['total']['boards']['planned']:10,} boards in {len(reply['rows']):5,} rows:"
                      f"{took_ms:5.0f} ms")
            print(f"{steady_boards} panels at 300 a minute, with no reports: {plan_steadily(line, steady_boards)}")

            times_ms: list[float] = []
            is_done = threading.Event()

            def ask_without_pause() -> None:
                for by in itertools.takewhile(lambda _: not is_done.is_set(), itertools.cycle(GROUPINGS)):
                    times_ms.append(run_report(bin_dir, folder, "--from=31d", f"--by={by}")[1])

            asker = threading.Thread(target=ask_without_pause)
            asker.start()
            try:
                punctuality = plan_steadily(line, steady_boards)
            finally:
                is_done.set()
                asker.join()
            print(f"the same during {len(times_ms)} such reports: {punctuality}; slowest report {max(times_ms):.0f} ms")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin-dir", type=Path, default=Path(__file__).parents[2] / "build" / "bin")
    parser.add_argument("--month-boards", type=int, default=1_000_000)
    parser.add_argument("--steady-boards", type=int, default=150)
    main(**vars(parser.parse_args()))
