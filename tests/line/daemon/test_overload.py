"""More than one daemon can take, and more than one daemon."""
import msgpack
import zmq

from harness import code, eventually, hard_job, job


def test_a_flooding_scanner_leaves_room_for_another(start, socket):
    daemon = start("--workers=1", "--max-queue=8", "--time-limit-ms=600000")
    assert [code(daemon.submit(hard_job(n))) for n in range(10)] == [None] * 8 + ["busy"] * 2
    assert daemon.submit(hard_job(0))["duplicate"]
    daemon.control = socket(zmq.REQ, daemon.endpoints["control"])
    assert [code(daemon.submit(hard_job(name))) for name in "ab"] == [None, "busy"]


def test_the_queue_is_bounded_in_bytes_too(start):
    daemon = start("--workers=1", "--max-queue-mib=1", "--time-limit-ms=600000")
    assert [code(daemon.submit(hard_job(n, meta={"photo": bytes(600_000)}))) for n in range(3)] == [None, None, "busy"]


def test_a_stuck_saw_holds_up_no_other(start, socket):
    daemon = start("--station=stuck", "--station=lively", "--time-limit-ms=0")
    for n in range(4):
        daemon.submit(job(n, station="stuck", meta={"photo": bytes(250_000)}))
    daemon.settle()
    stuck = socket(zmq.DEALER)
    stuck.rcvhwm = 1
    stuck.connect(daemon.endpoints["control"])
    for _ in range(300):
        stuck.send(msgpack.packb({"op": "fetch", "station": "stuck"}))

    daemon.submit(job("next", station="lively"))
    daemon.settle()
    assert [plan["id"] for plan in daemon.fetch_all("lively")] == ["next"]
    assert {code(msgpack.unpackb(stuck.recv())) for _ in range(300)} == {None, "busy"}
    daemon.control = stuck
    eventually(lambda: daemon.ask({"op": "fetch", "station": "stuck"})["ok"])


def test_one_push_socket_deals_boards_to_two_daemons(start, socket, tmp_path):
    daemons = {saw: start(f"--state-dir={tmp_path}/{saw}", f"--station={saw}") for saw in ("north", "south")}
    scanner = socket(zmq.PUSH)
    for daemon in daemons.values():
        scanner.connect(daemon.endpoints["pull"])
    for n in range(20):
        scanner.send(msgpack.packb(job(n)))
    eventually(lambda: sum(daemon.status()["counters"]["planned"] for daemon in daemons.values()) == 20)

    north, south = (daemon.fetch_all(saw) for saw, daemon in daemons.items())
    assert [plan["seq"] for plan in north] == [plan["seq"] for plan in south] == list(range(1, 11))
    assert sorted(int(plan["id"]) for plan in north + south) == list(range(20))
