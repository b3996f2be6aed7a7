"""sawline station --exec."""
import itertools
import json
import operator
import os
import signal
import subprocess
import time

import pytest

from harness import BIN, PATIENCE_S, eventually, job, run


@pytest.fixture
def line(start):
    """A daemon with plans for the boards a, b and c, each larger than a pipe holds."""
    daemon = start("--time-limit-ms=0")
    for name in "abc":
        daemon.submit(job(name, meta={"scan": "x" * 100_000}))
        daemon.settle()
    return daemon


def results(daemon):
    return [daemon.ask({"op": "lookup", "id": name})["result"] for name in "abc"]


def station(daemon, folder, script):
    driver = folder / "my driver; true"
    if script:
        driver.write_text(f"#!/bin/sh\ncd '{folder}'\n{script}\n")
        driver.chmod(0o755)
    return "station", f"--control={daemon.endpoints['control']}", f"--exec={driver}", "--count=3", "saw-1"


def test_the_driver_gets_each_plan_and_decides(line, tmp_path):
    done = run("sawline", *station(line, tmp_path, """echo noise; cat >>got; ! tail -n1 got | grep -q '"id":"b"'"""))
    assert done.returncode == 0 and "rejected plan 2 (exit status 1)" in done.stderr and "noise" in done.stderr
    assert done.stdout == (tmp_path / "got").read_text()
    assert [json.loads(plan) for plan in done.stdout.splitlines()] == line.fetch_all()
    assert results(line) == ["cut", "rejected", "cut"]


@pytest.mark.parametrize("script, cause", [(None, "cannot be started: No such file"), ("kill $$", "died of signal 15"),
                                           ("exec ./missing", "exit status 127"), ("exec ./", "exit status 126")])
def test_a_broken_driver_leaves_the_backlog_for_one_that_works(line, tmp_path, script, cause):
    done = run("sawline", *station(line, tmp_path, script))
    assert done.returncode == 1 and cause in done.stderr and "plan 1 is not acknowledged" in done.stderr
    assert results(line) == [None] * 3
    assert run("sawline", *station(line, tmp_path, "true # and reads nothing")).returncode == 0
    assert results(line) == ["cut"] * 3


def test_a_stop_waits_for_the_board_in_hand(line, tmp_path):
    call = station(line, tmp_path, "touch began; until [ -e finish ]; do sleep 0.02; done")
    saw = subprocess.Popen([BIN / "sawline", *call, "--timeout-ms=60000"], stdout=subprocess.DEVNULL)
    try:
        eventually((tmp_path / "began").exists)
        saw.terminate()
    finally:
        (tmp_path / "finish").touch()
    assert saw.wait(PATIENCE_S) == -15
    assert results(line) == ["cut", None, None]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize("status, result", [(0, "cut"), (3, "rejected")])
def test_a_signal_to_the_whole_group_spares_the_driver(line, tmp_path, stop, status, result):
    call = station(line, tmp_path, f"touch began; until [ -e finish ]; do sleep 0.02; done; exit {status}")
    saw = subprocess.Popen(["env", "--default-signal", BIN / "sawline", *call, "--timeout-ms=60000"],
                           stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, start_new_session=True)
    try:
        eventually((tmp_path / "began").exists)
        os.killpg(saw.pid, stop)
        saw.stderr.close()  # as when the rest of a pipeline dies
    finally:
        (tmp_path / "finish").touch()
    assert saw.wait(PATIENCE_S) in (-stop, -signal.SIGPIPE)
    assert results(line) == [result, None, None]


@pytest.mark.parametrize("flag, complaint", [("--ack", "--ack does not go with --exec"),
                                             ("--count=1", "--exec needs --control")])
def test_flags_that_do_not_go_with_it(tmp_path, flag, complaint):
    done = run("sawline", "station", "--exec=true", f"--publish=ipc://{tmp_path}/nobody", flag, "saw-1")
    assert done.returncode == 2 and complaint in done.stderr


@pytest.mark.parametrize("status, result", [(0, "cut"), (3, "rejected")])
def test_a_result_outlasts_a_stop_of_both_daemon_and_station(start, state, tmp_path, status, result):
    flags = state, f"--control=ipc://{tmp_path}/control"
    daemon = start(*flags)
    for name in "abc":
        daemon.plan(job(name))
    call = *station(daemon, tmp_path, f"echo >>cuts; until [ -e finish ]; do sleep 0.02; done; exit {status}"), \
        f"--state-dir={tmp_path}/results"
    saw = subprocess.Popen([BIN / "sawline", *call], stdout=subprocess.DEVNULL)
    try:
        eventually((tmp_path / "cuts").exists)
        daemon.stop()
        (tmp_path / "finish").touch()
        eventually(lambda: os.listdir(tmp_path / "results"))
    finally:
        (tmp_path / "finish").touch()
        saw.kill()
        saw.wait()
    daemon = start(*flags)
    assert run("sawline", *call).returncode == 0
    assert results(daemon) == [result] * 3 and (tmp_path / "cuts").read_text() == "\n" * 3
    assert os.listdir(tmp_path / "results") == []


def test_a_saw_in_a_long_cut_stays_in_touch(line, tmp_path):
    def ages():
        while True:
            yield line.status()["stations"]["saw-1"]["last_contact_s"]
            time.sleep(0.05)

    call = station(line, tmp_path, "touch began; until [ -e finish ]; do sleep 0.02; done")
    saw = subprocess.Popen([BIN / "sawline", *call], stdout=subprocess.DEVNULL)
    try:
        eventually((tmp_path / "began").exists)
        pairs = itertools.pairwise(ages())
        eventually(lambda: operator.gt(*next(pairs)))
    finally:
        (tmp_path / "finish").touch()
    assert saw.wait(PATIENCE_S) == 0
