"""Requests that a key makes on behalf of a user."""
import pytest

from harness import code, eventually, job
from keyed_line import ROLES, Line

USERS = {"a": {"role": "saw", "station": "a"}, "b": {"role": "saw", "station": "b"},
         "observer": {"role": "observer"}, "operator": {"role": "operator"}}
KEYS = *ROLES, "stranger"

# Each request, and the roles that may make it.
REQUESTS = [({"op": "submit", "job": job()}, {"scanner"}),
            ({"op": "replan", "id": "first"}, {"scanner", "a", "operator"}),
            ({"op": "fetch", "station": "a"}, {"a", "observer", "operator"}),
            ({"op": "ack", "station": "a", "seq": 1, "result": "cut"}, {"a"}),
            ({"op": "settle", "station": "a"}, {"a", "observer", "operator"}),
            ({"op": "settle", "station": "a", "result": "cut"}, {"a", "operator"}),
            ({"op": "pause", "station": "a"}, {"a", "operator"}),
            ({"op": "resume", "station": "a"}, {"a", "operator"}),
            ({"op": "restart_order", "cutlist": "none"}, {"operator"}),
            ({"op": "set_priority", "cutlist": "none", "priority": 1}, {"operator"}),
            ({"op": "remake", "cutlist": "none", "piece": "door", "count": 1}, {"operator"}),
            ({"op": "put_cutlist", "cutlist": "none", "content": b""}, {"operator"}),
            ({"op": "withdraw", "cutlist": "none"}, {"operator"}),
            ({"op": "lookup", "id": "first"}, {"a", "observer", "operator"}),
            ({"op": "find", "text": "fir"}, {"observer", "operator"}),
            ({"op": "status"}, {"observer", "operator"})]


def behalf(user):
    return {"on_behalf_of": {"name": "north", **USERS[user]}}


@pytest.fixture
def line(start, socket, config, tmp_path):
    """The key `stranger` is a monitor's."""
    line = Line(start, socket, config, tmp_path)
    line.configure({**ROLES, "stranger": "role = monitor"})
    line.daemon.reload()
    line.ask("scanner", op="submit", job=job("first", station="a"))
    eventually(lambda: line.ask("observer", op="status")["counters"]["planned"] == 1)
    return line


def test_both_the_key_and_the_user_must_be_allowed(line):
    for request, roles in REQUESTS:
        allowed = {(key, user) for key in KEYS for user in USERS
                   if code(line.ask(key, **request, **behalf(user))) != "forbidden"}
        assert allowed == {(key, user) for key in {*roles, "stranger"} for user in roles - {"scanner"}}, request


def test_by_itself_a_monitors_key_is_an_observers(line):
    for request, roles in REQUESTS:
        assert code(line.ask("stranger", **request)) == (None if "observer" in roles else "forbidden"), request


def test_a_daemon_without_keys_checks_the_user(start):
    daemon = start("--station=a", "--station=b")
    daemon.plan(job("first", station="a"))
    for request, roles in REQUESTS:
        allowed = {user for user in USERS if code(daemon.ask({**request, **behalf(user)})) != "forbidden"}
        assert allowed == roles - {"scanner"}, request


def test_a_user_is_described_in_full(line):
    for user, field in [("north", ""), ({"role": "operator"}, ".name"), ({"name": "n"}, ".role"),
                        ({"name": "n", "role": "monitor"}, ".role"), ({"name": "n", "role": "scanner"}, ".role"),
                        ({"name": "n", "role": "saw"}, ".station"),
                        ({"name": "n", "role": "operator", "station": "a"}, ".station")]:
        reply = line.ask("stranger", op="pause", station="a", on_behalf_of=user)
        assert reply["error"]["field"] == "on_behalf_of" + field


def test_only_one_who_may_ack_is_a_sign_of_life(line):
    for key, is_heard in ("observer", False), ("operator", False), ("stranger", True):
        assert line.ask(key, op="fetch", station="a", **behalf("a"))["ok"]
        assert (line.ask("observer", op="status")["stations"]["a"]["last_contact_s"] is not None) == is_heard


def test_a_saw_looks_up_only_its_own_plans(line):
    assert line.ask("a", op="lookup", id="first")["plan"]["id"] == "first"
    assert line.ask("b", op="lookup", id="none") == {"ok": True, "plan": None, "pending": False, "result": None}
    for extra in {}, {"station": "b"}, behalf("operator"), behalf("a"):
        assert code(line.ask("b", op="lookup", id="first", **extra)) == "forbidden"


def test_the_log_says_who_asked(line):
    line.ask("stranger", op="pause", station="a", **behalf("operator"))
    line.ask("operator", op="resume", station="a")
    line.ask("stranger", op="pause", station="a", **behalf("b"))
    line.daemon.stop()
    log = line.daemon.log.read_text()
    assert 'the user north (operator) asks through the key stranger: pause {"station":"a"}' in log
    assert 'the key operator (operator) asks: resume {"station":"a"}' in log
    assert "the user north (saw of b) may not pause" in log


def test_no_reason_costs_a_saw_its_ack(start):
    daemon = start()
    for seq, reason in enumerate(["x" + "é" * 500, 7, None], 1):
        daemon.plan(job(seq))
        assert daemon.ask({"op": "ack", "station": "saw-1", "seq": seq, "result": "rejected", "reason": reason})["ok"]
    daemon.stop()
    assert [line.split("The reason: ")[1] for line in daemon.log.read_text().splitlines() if "reason" in line] == [
        "x" + "é" * 99]
