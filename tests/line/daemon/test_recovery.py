"""Crashes, and journals that a daemon finds at its start."""
import contextlib
import itertools
import os
import random
import shutil
import sqlite3
import time
from pathlib import Path

import msgpack
import pytest
import zmq

from harness import board, hard_job, job, run
from verify import verify

KILLS = int(os.environ.get("SAWLINE_KILLS", 10))


def test_every_acknowledged_job_gets_one_plan_whenever_the_daemon_is_killed(start, state, socket):
    stations = ["a", "b", "c"]
    flags = [state, "--time-limit-ms=30", *(f"--station={name}" for name in stations)]
    dice, numbers = random.Random(4), itertools.count()
    unanswered, acknowledged, published = set(), set(), []

    def send(scanner, number):
        unanswered.add(number)
        scanner.send(msgpack.packb({"op": "submit", "job": (job if number % 16 else hard_job)(number)}))

    for _ in range(KILLS):
        daemon = start(*flags)
        scanner, saw = socket(zmq.DEALER, daemon.endpoints["control"]), socket(zmq.SUB, daemon.endpoints["publish"])
        saw.subscribe("plan.")
        for number in list(unanswered):
            send(scanner, number)
        until = time.monotonic() + dice.uniform(0, 0.15)
        while time.monotonic() < until or not acknowledged:
            if len(unanswered) < 8:
                send(scanner, next(numbers))
            elif scanner.poll(1):
                reply = msgpack.unpackb(scanner.recv())
                assert reply["ok"]
                unanswered.remove(int(reply["id"]))
                acknowledged.add(reply["id"])
        daemon.kill()
        while saw.poll(0):
            published.append(msgpack.unpackb(saw.recv_multipart()[1]))
        for one in scanner, saw, daemon.jobs, daemon.control:
            one.close(linger=0)

    daemon = start(*flags)
    daemon.settle()
    plans = {}
    for name in stations:
        own = daemon.fetch_all(name)
        assert [plan["seq"] for plan in own] == list(range(1, len(own) + 1))
        for plan in own:
            assert plans.setdefault(plan["id"], plan) is plan
    assert acknowledged <= plans.keys()
    assert all(plans[plan["id"]] == plan for plan in published)
    print(f"{KILLS} kills, {len(acknowledged)} jobs acknowledged, {len(plans)} plans, {len(published)} seen on PUB")


def test_a_job_in_hand_at_two_crashes_gets_the_fallback_under_its_first_rules(start, state, config):
    suspect = hard_job("suspect", time_limit_ms=600000)
    rules = "trim = 7\nmax_stages = 9\nmin_offcut.length = 500\nmin_offcut.width = 500"
    daemon = start(state, config(f"[station gone]\n{rules}"))
    daemon.submit(suspect)
    daemon.kill()
    daemon = start(state)
    assert daemon.status()["counters"]["recovered"] == daemon.status()["queue"]["in_hand"] == 1
    assert "fallback" not in daemon.log.read_text()
    daemon.kill()

    daemon = start(state)
    daemon.settle()
    [plan] = daemon.fetch_all("gone")
    assert (plan["status"], plan["saw"]["trim"]["top"], plan["saw"]["max_stages"]) == ("fallback", 7, 9)
    assert "suspect gets the fallback" in daemon.log.read_text()


def test_a_journal_of_version_1_is_taken_up(start, state, journal):
    journal.parent.mkdir(parents=True)
    shutil.copy(Path(__file__).parent / "journals" / "version-1.sqlite", journal)
    daemon = start(state, "--keep-days=36500")
    assert all(daemon.submit(job(name))["duplicate"] for name in ("cut", "waiting", "unplanned"))
    daemon.settle()
    plans = daemon.fetch_all()
    assert [(plan["id"], plan["seq"]) for plan in plans] == [("cut", 1), ("waiting", 2), ("unplanned", 3)]
    verify(job("unplanned"), plans[2])
    assert daemon.status()["stations"]["saw-1"]["unacknowledged"] == 2


def test_one_daemon_to_a_folder(start, state):
    daemon = start(state)
    second = run("sawlined", state)
    assert second.returncode == 3 and "in use by another sawlined" in second.stderr
    assert daemon.submit(job())["ok"]


def sql(statement):
    def apply(path):
        with contextlib.closing(sqlite3.connect(path)) as database:
            database.executescript(statement)
    return apply


def test_a_job_that_keeps_crashing_gets_an_empty_plan_and_the_others_their_fallback(start, state, journal, lists):
    flags = state, lists.save(doors="id,length,width,quantity\ndoor,100,50,6\n")
    daemon = start(*flags)
    for name in "culprit", "bystander":
        daemon.plan(board(name))
    daemon.stop()
    sql("DELETE FROM plans; DELETE FROM stations; DELETE FROM progress; DELETE FROM reservations;"
        "DELETE FROM plan_rows; INSERT INTO unplanned (job, restarts) VALUES (1, 24), (2, 4)")(journal)
    daemon = start(*flags)
    daemon.settle()
    culprit, bystander = daemon.fetch_all()
    assert "crashes" in culprit["note"] and culprit["bound"] >= bystander["value"]
    for name, plan, count in ("culprit", culprit, 0), ("bystander", bystander, 4):
        verify(board(name), plan, pieces=[{"id": "door", "length": 100, "width": 50, "quantity": 6}])
        assert (len(plan["placements"]), plan["pieces"][0]["quantity"]) == (count, 6)
    assert daemon.order("doors")["pieces"][0]["reserved"] == 4


@pytest.mark.parametrize("harm, advice", [
    (sql("PRAGMA user_version = 1000"), "newer than this sawlined"),
    (sql("PRAGMA application_id = 0; PRAGMA user_version = 0"), "not a Sawline journal"),
    (lambda path: path.write_bytes(b"x"), "restore a backup"),
    (lambda path: path.write_bytes(b"not a database" * 1000), "restore a backup"),
    (lambda path: path.write_bytes(path.read_bytes()[:8192]), "restore a backup"),
    (lambda path: path.write_bytes(path.read_bytes()[:-4096] + b"\xff" * 4096), "restore a backup"),
    (lambda path: path.rename(f"{path}-wal"), "restore a backup"),
])
def test_a_damaged_or_newer_journal_is_refused_and_left_alone(start, state, journal, harm, advice):
    daemon = start(state)
    daemon.submit(job())
    daemon.stop()
    harm(journal)
    before = {path: path.read_bytes() for path in journal.parent.iterdir()}
    done = run("sawlined", state)
    assert done.returncode == 3 and advice in done.stderr
    assert all(path.read_bytes() == content for path, content in before.items())
