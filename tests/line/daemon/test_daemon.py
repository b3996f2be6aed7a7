"""The real daemon on real sockets."""
import math
import signal

import msgpack
import zmq

from harness import answer, eventually, hard_job, heartbeat, job
from verify import verify


def test_boards_are_spread_over_the_saws_and_numbered(start):
    names = ["saw-1", "saw-10", "saw-2"]
    daemon = start("--workers=2", *(f"--station={name}" for name in names))
    everything, first_saw = daemon.subscribe("plan."), daemon.subscribe("plan.saw-1.")
    for n in range(6):
        daemon.push(job(f"b{n}"))
        topic, plan = answer(everything)
        verify(job(f"b{n}"), plan)
        assert (topic, plan["station"], plan["seq"]) == (f"plan.{names[n % 3]}.", names[n % 3], n // 3 + 1)
    assert [answer(first_saw)[1]["id"] for _ in range(2)] == ["b0", "b3"]
    assert heartbeat(everything) == dict.fromkeys(names, 2)

    status = daemon.status()
    assert status["ok"] and status["endpoints"] == daemon.endpoints
    expected = {"seq": 2, "in_hand": 0, "unacknowledged": 2, "dropped_unacknowledged": 0, "next_seq": 1}
    assert list(status["stations"]) == list(names)
    assert all(expected.items() <= station.items() for station in status["stations"].values())
    counters = status["counters"]
    assert counters["received"] == counters["planned"] == 6
    assert counters["optimal"] + counters["feasible"] + counters["fallback"] == 6


def test_a_burst_gets_one_plan_for_each_board(start):
    daemon = start("--workers=3")
    saw = daemon.subscribe("")
    jobs = {f"b{n}": (hard_job if n % 20 == 0 else job)(f"b{n}") for n in range(200)}
    daemon.push(*jobs.values())
    for seq in range(1, 201):
        plan = answer(saw)[1]
        verify(jobs.pop(plan["id"]), plan)
        assert plan["seq"] == seq
    assert daemon.status()["counters"]["check_failures"] == 0


def test_an_urgent_board_does_not_wait_out_a_long_search(start):
    daemon = start("--workers=1")
    saw = daemon.subscribe("")
    daemon.push(hard_job("long", time_limit_ms=600000))
    eventually(lambda: daemon.status()["queue"]["solving"] == 1)
    daemon.push(job("urgent"))
    assert [answer(saw)[1]["id"] for _ in range(2)] == ["long", "urgent"]


def test_numbers_and_absences_as_other_languages_send_them(start):
    daemon = start()
    saw = daemon.subscribe("")
    meta = {"raw": b"\xff", "big": 2 ** 64 - 1, "own": msgpack.ExtType(5, b"x")}
    sent = job(41.0, board={"length": 90.3, "width": 10.0}, defects=[], station=msgpack.ExtType(0, b"\0"),
               pieces=[{"length": 30.1, "width": 10, "quantity": 3.0, "value": None}], meta=meta)
    daemon.push(msgpack.packb(sent, use_single_float=True))
    plan = answer(saw)[1]
    assert (plan["id"], plan["meta"]) == ("41", meta)
    assert sorted(placed["x"] for placed in plan["placements"]) == [0, 30.1, 60.2]


def test_bad_jobs_are_refused_and_the_next_is_served(start):
    daemon = start()
    saw = daemon.subscribe("")
    for sent, expected in [
        (b"", (None, "malformed", None)),
        (b'{"id": "json"}', (None, "malformed", None)),
        (b"\xdf\xff\xff\xff\xff", (None, "malformed", None)),
        (msgpack.packb(job("~")).replace(b"~", b"\xff"), (None, "malformed", "id")),
        (job("a", meta={"photo": bytes(2 << 20)}), (None, "too_large", None)),
        (job("b", saw={"kerf": math.nan}), ("b", "invalid_job", "saw.kerf")),
        (job("c", pieces=None, cutlist="doors"), ("c", "unknown_cutlist", "cutlist")),
        (job("d\nforged", station="saw-9"), ("d\nforged", "unknown_station", "station")),
    ]:
        daemon.push(sent)
        topic, refusal = answer(saw)
        assert (topic, refusal["id"], refusal["error"]["code"], refusal["error"]["field"]) == ("reject.", *expected)
    daemon.push(job("good"))
    assert answer(saw)[1]["seq"] == 1
    eventually(lambda: "refused d\\x0aforged (unknown_station)" in daemon.log.read_text())


def test_a_full_queue_refuses_and_sigterm_answers_the_rest(start):
    daemon = start("--workers=1", "--max-queue=3", "--time-limit-ms=600000")
    saw = daemon.subscribe("")
    daemon.push(*(hard_job(name) for name in "abcd"))
    refusal = answer(saw)[1]
    assert (refusal["id"], refusal["error"]["code"]) == ("d", "busy")
    daemon.process.send_signal(signal.SIGHUP)
    assert daemon.status()["stations"]["saw-1"]["in_hand"] == 3
    daemon.stop()
    for name in "abc":
        verify(hard_job(name), answer(saw)[1])


def test_scanners_are_picked_up_again(start, socket, tmp_path):
    def scanner_at(endpoint):
        scanner = socket(zmq.XPUB)
        scanner.xpub_verbose = True
        scanner.bind(endpoint)
        return scanner

    def scan(scanner, name, *topic):
        while scanner.recv() != b"\x01":
            pass
        scanner.send_multipart([*topic, msgpack.packb(job(name))])
        assert answer(saw)[1]["id"] == name

    endpoints = [f"ipc://{tmp_path}/{name}" for name in "ab"]
    daemon = start(*(f"--subscribe={endpoint}" for endpoint in endpoints))
    saw = daemon.subscribe("")
    first, second = map(scanner_at, endpoints)
    scan(first, "bare")
    scan(second, "with a topic", b"line-2")

    first.send(bytes(17 << 20))
    scan(first, "after an oversize frame")

    second.close()
    eventually(lambda: [scanner["connected"] for scanner in daemon.status()["scanners"]] == [True, False])
    scan(scanner_at(endpoints[1]), "after a restart")


def test_the_control_socket_answers_every_request(start, socket):
    daemon = start()
    for request, code in [(b"\xc1", "malformed"), ({}, "unknown_op"), ({"op": "dance"}, "unknown_op"),
                          *(({"op": op}, "invalid_job") for op in ("submit", "fetch", "ack"))]:
        reply = daemon.ask(request)
        assert (reply["ok"], reply["error"]["code"]) == (False, code)

    dealer = socket(zmq.DEALER, daemon.endpoints["control"])
    for envelope in [], [b""]:
        dealer.send_multipart([*envelope, msgpack.packb({"op": "status"})])
        *returned, reply = dealer.recv_multipart()
        assert returned == envelope and msgpack.unpackb(reply)["ok"]
