"""The station settings that are installed as examples."""
import shutil
from pathlib import Path

import pytest

from harness import eventually, job, run
from verify import verify

STATIONS = Path(__file__).parents[3] / "systemd" / "stations"
BOARDS = {"gang-rip": ((2400, 180), (600, 56)), "beam-saw": ((2800, 2070), (720, 560)),
          "glass-table": ((6000, 3210), (1180, 560))}


@pytest.mark.parametrize("path", sorted(STATIONS.glob("*.conf")), ids=lambda path: path.stem)
def test_each_example_plans_a_board(start, path):
    done = run("sawlined", "--check-config", f"--config={path}")
    assert done.returncode == 0, done.stderr
    board, piece = ({"length": length, "width": width} for length, width in BOARDS[path.stem])
    one = job(board=board, pieces=[piece])
    plan = start(f"--config={path}").plan(one)
    assert plan["station"] == path.stem and plan["yield"] > 0.3
    verify(one, plan, station=plan["saw"])


@pytest.mark.parametrize("flags", [[], ["--cutlist=glass-order"]], ids=["own panes", "order"])
def test_made_up_plates_are_cut_on_the_glass_table(start, tmp_path, flags):
    shutil.copy(STATIONS / "glass-order.csv", tmp_path)
    daemon = start(f"--config={STATIONS}/glass-table.conf", f"--cutlist-dir={tmp_path}")
    done = run("sawline", "scan", f"--pull={daemon.endpoints['pull']}", "--kind=glass", "--count=1", "--seed=3", *flags)
    assert done.returncode == 0, done.stderr
    eventually(lambda: daemon.fetch_all("glass-table"))
    [plan] = daemon.fetch_all("glass-table")
    assert (plan["id"], plan["board"]) == ("plate-3-000001", {"length": 6000, "width": 3210})
    assert plan["placements"] and all("stack" in placed for placed in plan["placements"])
