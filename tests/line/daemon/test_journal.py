"""submit, fetch and ack; retention; and a disk that fills up."""
import os
import resource

import msgpack
import zmq

from harness import answer, bulky, code, eventually, hard_job, job, limit_files
from verify import verify


def test_a_late_saw_catches_up_on_what_was_published(start, state):
    daemon = start(state)
    prompt = daemon.subscribe("plan.")
    for n in range(7):
        assert daemon.submit(job(n)) == {"ok": True, "id": str(n), "duplicate": False}
    published = [answer(prompt)[1] for _ in range(7)]
    assert daemon.fetch_all() == published
    assert daemon.ask({"op": "fetch", "station": "saw-1", "after": 2, "limit": 3}) == {
        "ok": True, "last_seq": 7, "last_acknowledged": 0, "plans": published[2:5]}


def test_a_retry_is_known_by_its_content_across_restarts(start, state):
    first = job("7", saw={"kerf": 30.1}, meta={"a": 1, "b": [2]})
    respelt = dict(reversed(job(7, saw={"kerf": 30.1, "trim": None}, meta={"b": [2.0], "a": 1}).items()))
    daemon = start(state)
    assert not daemon.submit(first)["duplicate"]
    daemon.stop()

    daemon = start(state)
    assert daemon.ask(msgpack.packb({"op": "submit", "job": respelt}, use_single_float=True))["duplicate"]
    clash = daemon.submit({**first, "meta": {"a": 1, "b": [3]}})
    assert (clash["id"], code(clash)) == ("7", "duplicate_id")
    daemon.push(first, job("next"))
    eventually(lambda: daemon.status()["counters"]["planned"] == 1)
    assert [(plan["id"], plan["seq"]) for plan in daemon.fetch_all()] == [("7", 1), ("next", 2)]


def test_retries_in_flight_make_one_plan(start, state, socket):
    daemon = start(state)
    dealer = socket(zmq.DEALER, daemon.endpoints["control"])
    for _ in range(20):
        dealer.send(msgpack.packb({"op": "submit", "job": job()}))
    assert [msgpack.unpackb(dealer.recv())["duplicate"] for _ in range(20)] == [False] + [True] * 19
    daemon.settle()
    assert len(daemon.fetch_all()) == 1


def test_the_first_acknowledgement_stands(start, state):
    daemon = start(state)
    for name in "ab":
        daemon.submit(job(name))
    daemon.settle()
    assert daemon.ack(1) == daemon.ack(1) == {"ok": True}
    assert daemon.status()["stations"]["saw-1"]["unacknowledged"] == 1
    daemon.kill()

    daemon = start(state)
    assert daemon.status()["stations"]["saw-1"]["unacknowledged"] == 1
    for reply, field in [(daemon.ack(1, "rejected"), "result"), (daemon.ack(2, "lost"), "result"),
                         (daemon.ack(3), "seq"), (daemon.ack(0), "seq"), (daemon.ack(1, station="saw-9"), "station"),
                         (daemon.submit(job(board={"length": 1})), "board.width")]:
        assert reply["error"]["field"] == field
    assert daemon.ack(2, "rejected")["ok"]
    assert daemon.ask({"op": "fetch", "station": "saw-1", "limit": 0}) == {
        "ok": True, "last_seq": 2, "last_acknowledged": 2, "plans": []}


def test_a_fetch_is_bounded_in_size(start):
    daemon = start()
    for n in range(25):
        daemon.submit(bulky(n))
    daemon.settle()
    assert len(daemon.ask({"op": "fetch", "station": "saw-1", "limit": 25})["plans"]) == 10
    assert len(daemon.fetch_all()) == 25


def test_without_a_folder_the_journal_says_that_it_is_temporary(start, journal):
    daemon = start()
    assert not daemon.status()["journal"]["durable"] and "LOST at exit" in daemon.log.read_text()
    under_systemd = start(env={**os.environ, "STATE_DIRECTORY": journal.parent})
    assert under_systemd.status()["journal"]["durable"] and journal.exists()


def test_age_drops_only_what_was_acknowledged(start, state):
    daemon = start(state, "--keep-days=0")
    for name in "abc":
        daemon.submit(job(name))
    daemon.settle()
    daemon.ack(1), daemon.ack(3)
    eventually(lambda: [plan["seq"] for plan in daemon.fetch_all()] == [2])
    assert daemon.ack(3)["ok"]
    daemon.stop()
    daemon = start(state)
    daemon.submit(job("d"))
    daemon.settle()
    assert [plan["seq"] for plan in daemon.fetch_all()] == [2, 4]


def test_size_drops_the_oldest_plans_but_no_job_without_one(start, state):
    daemon = start(state, "--max-journal-mib=1", "--workers=2", "--station=saw-1", "--station=saw-2")
    slow = hard_job("slow", time_limit_ms=600000, station="saw-2")
    daemon.submit(slow)
    for n in range(20):
        daemon.submit({**bulky(n), "station": "saw-1"})
        eventually(lambda: daemon.status()["queue"]["in_hand"] == 1)
    eventually(lambda: daemon.status()["stations"]["saw-1"]["dropped_unacknowledged"] >= 15)
    eventually(lambda: daemon.status()["journal"]["bytes"] <= 1 << 20)
    kept = [plan["seq"] for plan in daemon.fetch_all()]
    assert kept == list(range(kept[0], 21))
    assert daemon.submit(slow)["duplicate"]
    eventually(lambda: "dropping plans that saw-1 never acknowledged" in daemon.log.read_text())


def test_a_full_disk_refuses_holds_plans_back_and_recovers(start, state):
    daemon = start(state, "--workers=1")
    saw = daemon.subscribe("")
    daemon.submit(job("before"))
    assert answer(saw)[1]["seq"] == 1
    daemon.submit(hard_job("during", time_limit_ms=1500))
    limit_files(daemon, 0)

    assert code(daemon.submit(job("refused"))) == code(daemon.ack(1)) == "storage"
    eventually(lambda: daemon.status()["queue"]["solving"] == 0)
    status = daemon.status()
    assert not status["journal"]["ok"] and status["journal"]["error"]
    assert len(daemon.fetch_all()) == status["stations"]["saw-1"]["seq"]

    limit_files(daemon, resource.RLIM_INFINITY)
    eventually(lambda: daemon.status()["journal"]["ok"])
    daemon.settle()
    assert not daemon.submit(job("refused"))["duplicate"]
    daemon.settle()
    plans = daemon.fetch_all()
    assert [(plan["id"], plan["seq"]) for plan in plans] == [("before", 1), ("during", 2), ("refused", 3)]
    verify(hard_job("during"), plans[1])
    eventually(lambda: "written again" in daemon.log.read_text())
    assert daemon.log.read_text().count("refusing jobs until") == daemon.log.read_text().count("written again") == 1


def test_a_stop_on_a_full_disk_leaves_the_job_to_the_next_start(start, state):
    daemon = start(state)
    daemon.submit(hard_job("a", time_limit_ms=600000))
    limit_files(daemon, 0)
    daemon.stop()
    daemon = start(state)
    assert daemon.status()["counters"]["recovered"] == 1
