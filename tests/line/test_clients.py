"""`sawline scan`, `station` and `status` against the real daemon."""
import json
import subprocess

import pytest

from harness import BIN, PATIENCE_S, answer, job, lines, run


def test_scanned_planks_reach_a_station(start, tmp_path):
    scanner = f"ipc://{tmp_path}/scanner"
    daemon = start(f"--subscribe={scanner}", "--time-limit-ms=20")
    saw = subprocess.Popen([BIN / "sawline", "station", "--count=4", f"--publish={daemon.endpoints['publish']}",
                            "--timeout-ms=60000", "saw-1"],
                           stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    try:
        assert "listening" in saw.stderr.readline()
        for route in f"--bind={scanner}", f"--pull={daemon.endpoints['pull']}":
            assert run("sawline", "scan", route, "--count=2", "--seed=5", "--per-minute=6000").returncode == 0
        plans = [json.loads(line) for line in saw.communicate(timeout=PATIENCE_S)[0].splitlines()]
    finally:
        saw.kill()
    assert [plan["seq"] for plan in plans] == [1, 2, 3, 4]
    assert all(plan["placements"] for plan in plans)
    assert len({json.dumps([plan["id"], plan["board"], plan["defects"]]) for plan in plans}) == 2


def test_scan_sends_a_file_up_to_its_first_bad_line(start):
    daemon = start()
    saw = daemon.subscribe("")
    done = run("sawline", "scan", f"--pull={daemon.endpoints['pull']}", "-", stdin=lines([job("a")]) + "oops\n")
    assert done.returncode == 1 and "job 2: bad JSON" in done.stderr
    assert answer(saw)[1]["id"] == "a"


def test_status_as_json_and_as_text(start):
    control = f"--control={start().endpoints['control']}"
    assert json.loads(run("sawline", "status", control).stdout)["counters"]["planned"] == 0
    assert "stations:\n  saw-1:\n    seq: 0\n" in run("sawline", "status", control, "--format=text").stdout


def test_a_station_that_the_daemon_lacks(start):
    done = run("sawline", "station", f"--publish={start().endpoints['publish']}", "saw-2")
    assert done.returncode == 1 and "has no station saw-2" in done.stderr


@pytest.mark.parametrize("command, flag", [("status", "--control"), ("scan", "--pull"), ("scan", "--bind")])
def test_a_silent_daemon_is_named(tmp_path, command, flag):
    endpoint = f"ipc://{tmp_path}/nobody"
    done = run("sawline", command, flag, endpoint, "--timeout-ms=50")
    assert done.returncode == 1 and f"{endpoint}: the daemon does not answer" in done.stderr


@pytest.mark.parametrize("call", ["sawlined", "sawline", "sawline solve", "sawline scan", "sawline station",
                                  "sawline status"])
def test_help_and_version(call):
    words = call.split()
    helped, version = run(*words, "--help"), run(*words, "--version")
    assert helped.returncode == version.returncode == 0
    assert helped.stdout.startswith(f"usage: {call} ") and "example:" in helped.stdout
    assert version.stdout.split()[0] == words[0]
