"""`sawline replay` on files, and on the journal of a running daemon."""
import json
import os
import pty
import subprocess

from harness import BIN, PATIENCE_S, lines, run

ORDER = "id,length,width,quantity\nrail,500,100,6\n"


def boards(count, **fields):
    return [{"id": str(n), "board": {"length": 1000, "width": 100}, "defects": [], **fields} for n in range(count)]


def replay(*arguments, stdin=""):
    done = run("sawline", "replay", *arguments, stdin=stdin)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def outcome(run):
    return run["boards_used"], run["made"], run["yield"]


def test_a_flag_wins_over_the_job():
    jobs = boards(3, pieces=[{"id": "rail", "length": 500, "width": 100}], saw={"kerf": 3})
    report = replay("--kerf", "0", "-", stdin=lines(jobs))
    assert outcome(report["original"]) == (3, {"rail": 3}, 0.5)
    assert outcome(report["replay"]) == (3, {"rail": 6}, 1)


def test_what_no_flag_changes_stays_as_the_job_has_it():
    pieces = [{"id": "a", "length": 600, "width": 100}, {"id": "b", "length": 400, "width": 100}]
    for field, flag in ({"engine": "lid"}, "--engine=auto"), ({"time_limit_ms": 0}, "--time-limit-ms=60000"):
        jobs = lines(boards(1, pieces=pieces, **{"time_limit_ms": 60000, **field}))
        assert [replay(*flags, "-", stdin=jobs)["replay"]["yield"] for flags in ([], [flag])] == [0.8, 1]


def test_boards_after_the_order_is_complete_are_not_used(tmp_path):
    (tmp_path / "order.csv").write_text(ORDER)
    scans = lines(boards(8, saw={"kerf": 3}))
    plans = run("sawline", "solve", "--cutlist", tmp_path / "order.csv", "-", stdin=scans).stdout
    for arguments, text in (["--original-cutlist", tmp_path / "order.csv"], scans), ([], plans):
        report = replay(*arguments, "--kerf=0", "-", stdin=text)
        assert outcome(report["original"]) == (6, {"rail": 6}, 0.5)
        assert outcome(report["replay"]) == (3, {"rail": 6}, 1)
    assert replay("--cutlist", tmp_path / "order.csv", "-", stdin=scans)["original"] is None


def test_a_live_journal_is_replayed_and_left_alone(start, tmp_path):
    (tmp_path / "order.csv").write_text(ORDER)
    (tmp_path / "line.conf").write_text("[station saw-1]\nkerf = 3\n")
    daemon = start("--state-dir", tmp_path / "state", "--config", tmp_path / "line.conf")
    for one in boards(4, pieces=[{"id": "whole", "length": 900, "width": 100}]):
        assert daemon.submit(one)["ok"]
    daemon.settle()
    plans = daemon.fetch_all()
    report = replay("--state-dir", tmp_path / "state", "--last", "3", "--cutlist", tmp_path / "order.csv")
    assert outcome(report["original"]) == (3, {"rail": 0, "whole": 3}, 0.9)
    assert outcome(report["replay"]) == (3, {"rail": 3, "whole": 0}, 0.5)
    assert daemon.fetch_all() == plans


def test_a_rejected_plan_made_nothing(start, state, journal, lists):
    daemon = start(state, lists.save(order=ORDER))
    first, *rest = boards(4)
    daemon.ack(daemon.plan(first)["seq"], "rejected")
    for one in rest:
        daemon.plan(one)
    report = replay("--state-dir", journal.parent)
    assert outcome(report["original"]) == outcome(report["replay"]) == (3, {"rail": 6}, 1)


def test_a_journalled_board_keeps_the_time_limit_of_its_daemon(start, state, journal):
    pieces = [{"id": "a", "length": 600, "width": 100}, {"id": "b", "length": 400, "width": 100}]
    start(state, "--time-limit-ms=0").plan(*boards(1, pieces=pieces))
    assert replay("--state-dir", journal.parent)["replay"]["yield"] == 0.8


def test_what_cannot_be_replayed_is_named(tmp_path):
    done = run("sawline", "replay", "-", stdin="nonsense\n" + lines(boards(1)))
    assert done.returncode == 1 and json.loads(done.stdout)["refused"] == 2
    assert "board 2 (0) is left out: pieces is required" in done.stderr
    done = run("sawline", "replay", "--state-dir", tmp_path)
    assert done.returncode == 2 and "journal cannot be read" in done.stderr and not list(tmp_path.iterdir())
    assert run("sawline", "replay").returncode == 2


def test_a_terminal_gets_a_progress_bar_and_a_table(tmp_path):
    (tmp_path / "jobs").write_text(lines(boards(2, pieces=[{"id": "\x1b[31m", "length": 500, "width": 100}])))
    ours, theirs = pty.openpty()
    subprocess.run([BIN / "sawline", "replay", tmp_path / "jobs"], stdout=theirs, stderr=theirs, check=True,
                   timeout=PATIENCE_S)
    screen = ""
    while "\\x1b[31m" not in screen:
        screen += os.read(ours, 4096).decode()
    os.close(ours)
    os.close(theirs)
    assert "#" * 20 + "." * 20 + " board 1 of 2" in screen and "boards used" in screen


def test_kerf_stands_for_every_blade_unless_a_kind_has_its_own_flag():
    jobs = lines(boards(1, pieces=[{"id": "rail", "length": 500, "width": 50}], saw={"rip_kerf": 3, "cross_kerf": 4}))
    for flags, made in ([], 1), (["--kerf=0"], 4), (["--rip-kerf=0"], 2), (["--kerf=0", "--cross-kerf=1"], 2):
        assert replay(*flags, "-", stdin=jobs)["replay"]["made"] == {"rail": made}


def test_a_plan_brings_its_stacks_and_rules_along(tmp_path):
    (tmp_path / "order.csv").write_text("id,length,width,quantity,stack\nfirst,300,100,1,s\nsecond,1000,100,1,s\n")
    scans = lines(boards(1, saw={"min_waste": 5}))
    plans = run("sawline", "solve", "--cutlist", tmp_path / "order.csv", "-", stdin=scans).stdout
    assert replay("-", stdin=plans)["replay"]["made"]["first"] == 1
    wasteless = lines([json.loads(plans) | {"saw": {"min_waste": 800}}])
    assert replay("-", stdin=wasteless)["replay"]["yield"] == 0
