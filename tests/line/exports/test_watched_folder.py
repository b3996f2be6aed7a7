"""sawline station --ptx."""
import shutil
import subprocess

import pytest

import ptx
from harness import BIN, PATIENCE_S, eventually, job, run


@pytest.fixture
def line(start):
    return start("--time-limit-ms=0")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "saw").mkdir()
    return tmp_path / "saw"


def station(daemon, folder, *flags):
    return "station", f"--control={daemon.endpoints['control']}", f"--ptx={folder}", *flags, "saw-1"


def take(folder):
    """As the saw does. Returns the files' names."""
    paths = sorted(path for path in folder.iterdir() if path.is_file())
    for path in paths:
        assert len(ptx.File(path.read_bytes()).freed) > 10
        path.unlink()
    return [path.name for path in paths]


def results(daemon, names):
    return [daemon.ask({"op": "lookup", "id": name})["result"] for name in names]


@pytest.mark.parametrize("flags, acks", [(["--ack"], ["cut", "rejected", "cut", "cut"]), ([], [None] * 4),
                                         (["--exec=true"], ["cut", "rejected", "cut", "cut"])])
def test_each_plan_gets_a_file_or_a_reason(line, folder, flags, acks):
    jobs = [job("a"), job("long", board={"length": 12000, "width": 30}),
            job("tiny", board={"length": 5, "width": 5}), job("../b")]
    for one in jobs:
        line.plan(one)
    done = run("sawline", *station(line, folder, "--count=4", *flags))
    assert done.returncode == 0 and "plan 2 (long) gets no file: PTX holds sizes" in done.stderr
    assert "plan 3 (tiny) has nothing to cut" in done.stderr
    assert take(folder) == ["00000001-a.ptx", "00000004-%2E.%2Fb.ptx"]
    assert results(line, [one["id"] for one in jobs]) == acks


def test_a_restart_repeats_no_plan_that_waits_for_its_ack(line, folder):
    for name in "abc":
        line.plan(job(name))
    assert run("sawline", *station(line, folder, "--count=2")).returncode == 0
    assert take(folder) == ["00000001-a.ptx", "00000002-b.ptx"]
    assert run("sawline", *station(line, folder, "--count=3")).stderr.count("is not repeated") == 2
    assert take(folder) == ["00000003-c.ptx"]


def test_the_plans_of_a_new_journal_are_not_taken_for_old_ones(start, folder):
    for name in "ab":
        daemon = start("--time-limit-ms=0")
        daemon.plan(job(name))
        assert run("sawline", *station(daemon, folder, "--count=1", "--ack")).returncode == 0
        assert take(folder) == [f"00000001-{name}.ptx"]


@pytest.mark.skipif(not shutil.which("strace"), reason="needs the package strace")
@pytest.mark.parametrize("fault", ["signal=KILL", "error=ENOSPC"])
@pytest.mark.parametrize("call, nth", [("fsync", 1), ("fsync", 3), ("fsync", 5), ("fsync", 6), ("fsync", 7),
                                       ("/^rename", 1), ("/^rename", 2)])
def test_a_fault_at_any_step_leaves_the_saw_one_whole_file(line, folder, tmp_path, monkeypatch, fault, call, nth):
    monkeypatch.setenv("ASAN_OPTIONS", "detect_leaks=0")  # which cannot be done under strace
    line.plan(job("a"))
    arguments = station(line, folder, "--count=1", "--ack")
    done = subprocess.run(["strace", "-o", tmp_path / "trace", "-e", f"inject={call}:{fault}:when={nth}",
                           BIN / "sawline", *arguments], capture_output=True, text=True, timeout=PATIENCE_S)
    taken = take(folder)
    if fault == "signal=KILL":
        assert done.returncode == -9 and results(line, "a") == [None]
        assert run("sawline", *arguments).returncode == 0
    else:
        assert done.returncode == 0 and "No space left on device; plan 1 waits" in done.stderr
    assert taken + take(folder) == ["00000001-a.ptx"] and results(line, "a") == ["cut"]


def test_a_plan_waits_for_a_share_that_is_away_and_one_station_feeds_a_saw(line, folder, tmp_path):
    line.plan(job("a"))
    saw = subprocess.Popen([BIN / "sawline", *station(line, folder, "--count=2", "--ack")],
                           stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    try:
        eventually(lambda: results(line, "a") == ["cut"])
        second = run("sawline", *station(line, folder))
        assert second.returncode == 2 and "another sawline station feeds this saw" in second.stderr
        folder.rename(tmp_path / "away")
        line.plan(job("b"))
        assert "plan 2 waits" in saw.stderr.readline() and results(line, "b") == [None]
        (tmp_path / "away").rename(folder)
        assert "can be written again" in saw.communicate(timeout=PATIENCE_S)[1]
    finally:
        saw.kill()
    assert take(folder) == ["00000001-a.ptx", "00000002-b.ptx"] and results(line, "b") == ["cut"]


def test_a_share_that_mounts_late_is_waited_for(line, folder):
    line.plan(job("x" * 100))
    share = folder / "share"
    with subprocess.Popen([BIN / "sawline", *station(line, share, "--count=1", "--ack")],
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as saw:
        try:
            assert "share: No such file or directory; waiting" in saw.stderr.readline()
        finally:
            share.mkdir()
        assert saw.wait(PATIENCE_S) == 0
    [name] = take(share)
    assert name.startswith("00000001-xxx") and len(name) <= 50


@pytest.mark.parametrize("saw, warnings", [({"kerf": 3}, 1), ({"kerf": 3, "shave_before_piece": False}, 0), ({}, 0)])
def test_a_saw_that_may_shave_is_told_of_the_rule_once(line, folder, saw, warnings):
    for name in "ab":
        line.plan(job(name, saw=saw))
    done = run("sawline", *station(line, folder, "--count=2"))
    assert done.stderr.count("add shave_before_piece = false to [station saw-1]") == warnings


def test_a_damaged_record_stops_the_start(line, folder):
    (folder / ".sawline").mkdir()
    (folder / ".sawline/saw-1.last").write_text("12")
    done = run("sawline", *station(line, folder))
    assert done.returncode == 2 and "saw-1.last: is damaged" in done.stderr
