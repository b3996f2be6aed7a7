"""An operator's requests, through the command and both libraries."""
import json
import sys
from pathlib import Path

import pytest

from harness import board
from test_libraries import call, installed  # noqa: F401

PYTHON_PROBE = """
import json, sys, sawline
with sawline.Operator(sys.argv[1]) as line:
    try:
        line.set_priority("lids", 1)
    except sawline.Refused as refusal:
        assert refusal.code == "unknown_cutlist"
        line.set_priority("doors", -3)
    line.remake("doors", "door", 2)
    line.remake("doors", "door", 2)
    line.pause("saw-1")
    print(json.dumps(line.status()))
    line.resume("saw-1")
    print(json.dumps(line.lookup("b")))
"""


def by_command(daemon, _):
    assert "unknown_cutlist" in daemon.command("set-priority", "--priority=1", "lids").stderr
    assert "priority is required" in daemon.command("set-priority", "doors").stderr
    again = "remake", "--piece=door", "--count=2", "doors"
    done = [daemon.command(*words) for words in [("set-priority", "--priority", "-3", "doors"), again, again,
                                                 ("pause", "saw-1"), ("status",), ("resume", "saw-1"), ("lookup", "b")]]
    assert not any(one.returncode for one in done)
    return done[4].stdout + done[6].stdout


def by_c(daemon, library):
    return call(library.build_with_pkg_config(Path(__file__).parent / "operator_probe.c"), daemon.endpoints["control"])


def by_python(daemon, library):
    return call(sys.executable, "-c", PYTHON_PROBE, daemon.endpoints["control"], PYTHONPATH=str(library.python_path))


@pytest.mark.parametrize("steer", [by_command, by_c, by_python])
def test_each_call_acts_once(start, lists, installed, steer):  # noqa: F811
    daemon = start(lists.save(doors="id,length,width,quantity\ndoor,100,50,4\n"))
    plan = daemon.plan(board("b"))
    status, found = map(json.loads, steer(daemon, installed).splitlines())
    order = status["orders"]["doors"]
    assert (order["priority"], order["pieces"][0]["remade"], status["stations"]["saw-1"]["paused"]) == (-3, 4, True)
    assert (found["plan"], found["pending"], found["result"]) == (plan, False, None)
    assert not daemon.status()["stations"]["saw-1"]["paused"]
