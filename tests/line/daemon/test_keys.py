"""CURVE, and what each role may do."""
import os
import signal
import time

import msgpack
import pytest
import zmq
import zmq.auth
from zmq.auth.thread import ThreadAuthenticator

from harness import answer, code, eventually, heartbeat, job, run
from keyed_line import ROLES, Line, ask


def heard(listener, last_seq):
    """The topics of all that comes before the heartbeat which shows those plans."""
    topics = set()
    while (message := listener.recv_multipart())[0] != b"heartbeat." or msgpack.unpackb(message[1]) != last_seq:
        topics.add(message[0].decode())
    return topics - {"heartbeat."}


@pytest.fixture(params=["tcp", "ipc"])
def line(request, start, socket, config, tmp_path):
    flags = [f"--{port}=ipc://{tmp_path}/{port}" for port in ("pull", "publish", "control")]
    return Line(start, socket, config, tmp_path, *(flags if request.param == "ipc" else []))


def test_each_role_may_ask_only_for_its_own(line):
    assert line.ask("scanner", op="submit", job=job("first", station="a"))["ok"]
    eventually(lambda: line.ask("observer", op="status")["counters"]["planned"] == 1)
    for request, allowed in [({"op": "submit", "job": job()}, {"scanner"}),
                             ({"op": "fetch", "station": "a"}, {"a", "observer", "operator"}),
                             ({"op": "ack", "station": "a", "seq": 1, "result": "cut"}, {"a"}),
                             ({"op": "pause", "station": "a"}, {"a", "operator"}),
                             ({"op": "resume", "station": "b"}, {"b", "operator"}),
                             ({"op": "settle", "station": "a"}, {"a", "observer", "operator"}),
                             ({"op": "settle", "station": "a", "result": None}, {"a", "observer", "operator"}),
                             ({"op": "settle", "station": "a", "result": "cut"}, {"a", "operator"}),
                             ({"op": "lookup", "id": "first"}, {"a", "observer", "operator"}),
                             ({"op": "find", "text": "fir"}, {"observer", "operator"}),
                             ({"op": "report"}, {"observer", "operator"}),
                             ({"op": "status"}, {"observer", "operator"})]:
        assert {name: code(line.ask(name, **request)) for name in ROLES} == {
            name: None if name in allowed else "forbidden" for name in ROLES}
    assert {name: code(line.ask(name, op="restart_order", cutlist="none")) for name in ROLES} == {
        name: "unknown_cutlist" if name == "operator" else "forbidden" for name in ROLES}
    assert {name: code(line.ask(name, op="replan", id="first")) for name in ROLES} == {
        name: "invalid_job" if name in ("scanner", "a", "operator") else "forbidden" for name in ROLES}
    assert {code(line.ask(name, op="dance")) for name in ROLES} == {"unknown_op"}


def test_a_missing_field_comes_before_the_role_only_where_the_station_decides(line):
    for op in "fetch", "ack", "settle", "pause", "resume":
        assert code(line.ask("b", op=op)) == "invalid_job"
    for op in "submit", "find", "restart_order":
        assert code(line.ask("b", op=op)) == "forbidden"


def test_each_role_hears_only_its_own_and_only_a_scanner_may_push(line):
    listeners = {name: line.listen(name) for name in ROLES}
    for name in "a", "observer":
        line.connect(name, zmq.PUSH, "pull").send(msgpack.packb(job(name)))
        refusal = answer(listeners["observer"])[1]
        assert (refusal["id"], refusal["error"]["code"]) == (name, "forbidden")
    for station in "ab":
        line.connect("scanner", zmq.PUSH, "pull").send(msgpack.packb(job(f"for {station}", station=station)))
    assert {name: heard(listener, {"a": 1, "b": 1}) for name, listener in listeners.items()} == {
        "scanner": {"reject."}, "a": {"plan.a."}, "b": {"plan.b."}, "observer": {"plan.a.", "plan.b."},
        "operator": {"reject.", "plan.a.", "plan.b."}}


@pytest.mark.parametrize("name, server, counter", [
    ("stranger", "daemon", "unknown_keys"),
    ("scanner", "stranger", "failed_handshakes"),
    (None, None, "failed_handshakes"),
])
def test_a_wrong_key_gets_in_nowhere(line, name, server, counter):
    pusher, asker, listener = (line.connect(name, kind, port, server) for kind, port in
                               [(zmq.PUSH, "pull"), (zmq.DEALER, "control"), (zmq.SUB, "publish")])
    listener.subscribe("")
    for client, message in (pusher, job()), (asker, {"op": "submit", "job": job()}):
        try:
            client.send(msgpack.packb(message), zmq.NOBLOCK)
        except zmq.Again:  # refused already
            pass
    complaint = "refused the unknown key" if counter == "unknown_keys" else "failed handshakes"
    eventually(lambda: all(f"{port}: {complaint}" in line.daemon.log.read_text() for port in line.daemon.endpoints))
    status = line.ask("observer", op="status")
    assert status["security"][counter] >= 3 and status["counters"]["received"] == 0
    assert not asker.poll(0) and not listener.poll(0)


def test_a_reload_takes_rights_from_live_connections(line):
    listeners = {name: line.listen(name) for name in ("a", "b", "observer")}
    removed = line.connect("a", zmq.REQ, "control")
    assert ask(removed, op="fetch", station="a")["ok"]
    line.configure({"scanner": ROLES["scanner"], "b": ROLES["b"],
                    "observer": ROLES["a"], "stranger": ROLES["observer"]})
    line.daemon.reload()

    assert code(ask(removed, op="fetch", station="a")) == "forbidden"
    for station in "ab":
        line.ask("scanner", op="submit", job=job(station, station=station))
    assert heard(listeners["b"], {"a": 1, "b": 1}) == {"plan.b."}
    assert heard(listeners["observer"], {"a": 1, "b": 1}) <= {"plan.a."}
    assert line.ask("stranger", op="status")["ok"]
    while listeners["a"].poll(0):
        topic, body = listeners["a"].recv_multipart()
        assert (topic, msgpack.unpackb(body)) == (b"heartbeat.", {"a": 0, "b": 0})


def test_a_scanner_with_a_key_is_subscribed_to(line, socket, tmp_path):
    scanner = socket(zmq.XPUB)
    scanner.curve_server, scanner.curve_secretkey = True, line.keys["scanner"][1]
    scanner.bind(f"ipc://{tmp_path}/north")
    line.configure(ROLES, f"[scanner north]\nendpoint = ipc://{tmp_path}/north\nfile = scanner.key")
    line.daemon.reload()
    saw = line.listen("a")
    assert scanner.recv() == b"\x01"
    scanner.send(msgpack.packb(job(station="a")))
    assert answer(saw)[1]["seq"] == 1


def test_a_reload_leaves_the_daemons_key_for_new_scanners_too(line, socket, tmp_path):
    scanner = socket(zmq.XPUB)
    guard = ThreadAuthenticator(scanner.context)
    guard.start()
    try:
        guard.configure_curve(location=zmq.auth.CURVE_ALLOW_ANY)
        scanner.curve_server, scanner.curve_secretkey = True, line.keys["scanner"][1]
        scanner.bind(f"ipc://{tmp_path}/north")
        zmq.auth.create_certificates(tmp_path, "daemon")
        line.configure(ROLES, f"[scanner north]\nendpoint = ipc://{tmp_path}/north\nfile = scanner.key")
        line.daemon.reload()
        assert scanner.recv(copy=False)["User-Id"] == line.keys["daemon"][0].decode()
    finally:
        guard.stop()


def test_subscribers_may_go_before_their_subscriptions_are_answered(line, tmp_path):
    path = tmp_path / "sawlined.conf"
    settings = path.read_text()
    path.unlink()
    os.mkfifo(path)
    staying = line.listen("a")
    for seq in range(1, 3):
        going = [line.connect("observer", zmq.SUB, "publish") for _ in range(16)]
        for listener in going:
            listener.subscribe("heartbeat.")
        for listener in going:
            heartbeat(listener)
        line.daemon.process.send_signal(signal.SIGHUP)
        with path.open("w") as file:  # the daemon answers nothing until it has read this
            for listener in going:
                for n in range(300):
                    listener.subscribe(f"other.{n}")
                listener.subscribe("")
                listener.close(linger=1000)
            time.sleep(0.5)  # lets them leave
            # These take the descriptors of those that went, and must not get their rights with them.
            coming = [line.connect("b", zmq.SUB, "publish") for _ in going]
            time.sleep(0.5)
            file.write(settings)
        for listener in coming:
            listener.subscribe("")
        for listener in coming:
            heartbeat(listener)
        assert line.ask("scanner", op="submit", job=job(str(seq), station="a"))["ok"]
        assert heard(staying, {"a": seq, "b": 0}) == {"plan.a."}
        for listener in coming:
            assert heard(listener, {"a": seq, "b": 0}) == set()
            listener.close()


def test_the_daemon_needs_its_secret_and_may_then_leave_loopback(tmp_path):
    public, secret = zmq.auth.create_certificates(tmp_path, "daemon")
    assert run("sawlined", "--check-config", f"--key={secret}", "--pull=tcp://*:7290").returncode == 0
    done = run("sawlined", f"--key={public}")
    assert done.returncode == 2 and "holds no secret key" in done.stderr
