"""What the journal keeps of plans and cut lists, and what it drops first."""
import contextlib
import random
import shutil
import sqlite3
from pathlib import Path

import msgpack

from harness import board, eventually, job, receive, run

SAMPLES = Path(__file__).parent / "journals"
DOORS = "id,length,width,quantity\ndoor,100,50,10\n"


def query(journal, statement):
    with contextlib.closing(sqlite3.connect(journal)) as database, database:
        return database.execute(statement).fetchall()


def long_list(rows):
    dice = random.Random(2)
    return "id,length,width,quantity\n" + "".join(
        f"part-{n},{dice.randint(300, 1200)},{dice.randint(30, 90)},{dice.randint(1, 9)}\n" for n in range(rows))


def test_a_long_list_is_stored_small_and_fetched_as_published(start, state, journal, lists):
    flags = state, lists.save(big=long_list(2000)), "--time-limit-ms=0"
    daemon = start(*flags)
    saw, published = daemon.subscribe("plan."), []
    for n in range(150):
        if n == 75:
            lists.save(big=long_list(1999))
            eventually(lambda: len(daemon.order("big")["pieces"]) == 1999)
        daemon.submit(board(n, board={"length": 2400, "width": 150}))
        published.append(receive(saw, lambda topic: topic != b"heartbeat.")[1])
    daemon.stop()
    assert journal.stat().st_size * 10 < len(msgpack.packb(published))

    daemon = start(*flags, "--keep-days=0")
    assert msgpack.packb(daemon.fetch_all()) == msgpack.packb(published)
    assert daemon.ask({"op": "lookup", "id": 80})["plan"] == published[80]
    assert run("sawline", "replay", state, "--last=3").returncode == 0
    for seq in range(1, 150):
        daemon.ack(seq)
    eventually(lambda: len(daemon.fetch_all()) == 1)
    assert daemon.fetch_all() == published[-1:] and query(journal, "SELECT count(*) FROM base_lists") == [(1,)]


def test_cut_plans_go_before_any_uncut_one_however_old(start, state):
    daemon = start(state, "--max-journal-mib=2", "--station=off", "--station=busy")
    for n in range(5):
        daemon.plan(job(f"off{n}", station="off"))
    for n in range(60):
        daemon.ack(daemon.plan(job(str(n), station="busy", meta={"photo": bytes(100_000)}))["seq"], station="busy")
    eventually(lambda: len(daemon.fetch_all("busy")) <= 10)
    assert len(daemon.fetch_all("off")) == 5


def test_a_withdrawn_list_is_forgotten_and_comes_back_with_its_progress(start, state, journal, lists):
    daemon = start(state, lists.save(doors=DOORS))
    daemon.plan(board("a")), daemon.plan(board("b"))
    (lists.path / "doors.csv").unlink()
    eventually(lambda: query(journal, "SELECT name FROM cutlists") == [])
    daemon.ack(1)
    lists.save(doors=DOORS)
    eventually(lambda: daemon.submit(board("c"))["ok"])
    daemon.settle()
    assert len(daemon.fetch_all()[2]["placements"]) == 2
    assert [daemon.order("doors")["pieces"][0][key] for key in ("cut", "reserved")] == [4, 6]


def take_sample(journal, version):
    journal.parent.mkdir(parents=True)
    shutil.copy(SAMPLES / f"version-{version}.sqlite", journal)


def test_a_job_whose_list_cannot_be_read_back_still_gets_a_plan(start, state, journal, lists):
    take_sample(journal, 2)
    query(journal, "UPDATE cutlists SET content = x'00'")
    daemon = start(state, lists.save(), "--keep-days=36500")
    daemon.settle()
    last = daemon.fetch_all()[-1]
    assert (last["id"], last["placements"]) == ("unplanned", []) and "cut list" in last["note"]


def test_replay_reads_each_older_format_as_it_is_and_refuses_a_newer_one(state, journal):
    take_sample(journal, 2)
    assert run("sawline", "replay", state).returncode == 0
    for harm, cause in ("PRAGMA user_version = 1000", "newer"), ("PRAGMA application_id = 7", "not a Sawline journal"):
        query(journal, harm)
        done = run("sawline", "replay", state)
        assert done.returncode != 0 and cause in done.stderr


def test_a_journal_of_version_3_is_taken_up(start, state, journal, lists):
    take_sample(journal, 3)
    daemon = start(state, lists.save(), "--keep-days=36500")
    daemon.settle()
    plans = daemon.fetch_all()
    assert [plan["id"] for plan in plans] == ["skipped", "cut", "again", "again", "unplanned"]
    assert [plan["pieces"][0]["quantity"] for plan in plans] == [30, 26, 22, 22, 18]
    assert {len(plan["pieces"]) for plan in plans} == {12}
    assert [daemon.status()["stations"]["saw-1"][key] for key in ("skipped", "rejected")] == [1, 1]
    assert daemon.ask({"op": "replan", "id": "again"})["duplicate"]
    assert len(daemon.order("doors")["warnings"]) == 2
