"""Each limit gives its refusal in a process whose memory is capped, and the next job is served."""
import json
import resource
import subprocess

import msgpack
import pytest

from harness import BIN, PATIENCE_S, SANITIZED, answer, job, lines

MIB = 1 << 20
CAP = 256 * MIB
NEARLY_A_MESSAGE = MIB - 1000


def cap(process):
    """A sanitizer maps terabytes for itself, so there the answers alone are tested."""
    if not SANITIZED:
        resource.prlimit(process.pid, resource.RLIMIT_DATA, (CAP, CAP))


def plank(length, width=1, **fields):
    return job(board={"length": length, "width": width}, defects=[], **fields)


PIECE, DEFECT = {"length": 50, "width": 50}, job()["defects"][0]

AT_THE_LIMIT = [
    job(meta={"photo": "x" * NEARLY_A_MESSAGE}),
    job(pieces=[PIECE] * 2000),
    job(defects=[DEFECT] * 5000),
    plank(1e6, 1e6, pieces=[{"length": 1e6, "width": 1e6}]),
    plank(50000, pieces=[{"length": 1, "width": 1}]),
    job(time_limit_ms=600000),
]

PAST_THE_LIMIT = [
    (job(meta={"photo": "x" * MIB}), None),
    (job(meta={"photo": "x" * 15 * MIB}), None),
    (job(pieces=[PIECE] * 2001), "pieces"),
    (job(pieces=[{}] * 200000), "pieces"),
    (job(defects=[DEFECT] * 5001), "defects"),
    (job(defects=[[]] * 200000), "defects"),
    (plank(1000000.000001), "board.length"),
    (plank(1, 1e300), "board.width"),
    (job(pieces=[{"length": 2 ** 63 - 1, "width": 1}]), "pieces[0].length"),
    (job(saw={"kerf": 1000001}), "saw.kerf"),
    (plank(50001, pieces=[{"length": 1, "width": 1}]), "pieces"),
    (plank(1e6, 1e6, pieces=[{"length": 1e-6, "width": 1e-6}]), "pieces"),
    (job(time_limit_ms=600001), "time_limit_ms"),
]

MEMBER = b"\x81\xa1k"

# Each promises msgpack-c gigabytes, or would take a recursive decoder off its stack.
BOMBS = [
    b"\xdf\xff\xff\xff\xff",
    *(MEMBER + bytes([tag]) + b"\xff\xff\xff\xff" for tag in b"\xc6\xc9\xdb\xdd\xdf"),
    MEMBER + b"\xdd\x7f\xff\xff\xff" + bytes(NEARLY_A_MESSAGE),
    MEMBER + b"\xdd\x00\x0f\x00\x00" * 30 + bytes(0xf0000),
    MEMBER + b"\xdc\xff\xff" * (NEARLY_A_MESSAGE // 3),
    MEMBER + b"\x91" * NEARLY_A_MESSAGE + b"\0",
    MEMBER * (NEARLY_A_MESSAGE // 3) + b"\0",
]


def fault(refusal):
    return refusal["error"]["code"], refusal["error"]["field"]


@pytest.fixture
def daemon(start):
    started = start("--workers=2")
    cap(started.process)
    return started


def solve_capped(text):
    with subprocess.Popen([BIN / "sawline", "solve", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True) as solver:
        cap(solver)
        output = solver.communicate(text + lines([job("next")]), timeout=PATIENCE_S)[0]
    *answers, last = map(json.loads, output.splitlines())
    assert last["id"] == "next" and last["placements"]
    return answers


def test_the_daemon_plans_what_is_at_a_limit(daemon):
    saw = daemon.subscribe("")
    for number, sent in enumerate(AT_THE_LIMIT):
        daemon.push({**sent, "id": number})
        assert answer(saw)[1].get("placements"), number


def test_the_daemon_refuses_what_is_past_a_limit(daemon):
    for sent, field in PAST_THE_LIMIT:
        reply = daemon.ask({"op": "submit", "job": sent})
        assert fault(reply) == ("too_large", field)
    rejects = daemon.subscribe("reject.")
    for sent, field in PAST_THE_LIMIT:
        daemon.push(sent)
        assert fault(answer(rejects)[1]) == ("too_large", field)
    saw = daemon.subscribe("plan.")
    daemon.push(job("next"))
    assert answer(saw)[1]["id"] == "next"


def test_the_daemon_is_not_fooled_by_counts_or_depth(daemon):
    saw = daemon.subscribe("")
    for bomb in BOMBS:
        daemon.push(bomb)
        assert fault(answer(saw)[1]) == ("malformed", None)
    for bomb in BOMBS:
        assert fault(daemon.ask(bomb)) == ("malformed", None)
        assert fault(daemon.ask(b"\x82\xa2op\xa6submit\xa3job" + bomb)) == ("malformed", None)
    assert daemon.ask({"op": "submit", "job": job("next")})["ok"]


def test_the_costliest_messages_that_are_sound_do_not_add_up(daemon):
    saw = daemon.subscribe("")
    message = msgpack.packb(job(defects=[{}] * NEARLY_A_MESSAGE))
    for _ in range(20):
        daemon.push(message)
    assert [fault(answer(saw)[1]) for _ in range(20)] == [("too_large", "defects")] * 20


def test_solve_plans_what_is_at_a_limit():
    assert [bool(plan.get("placements")) for plan in solve_capped(lines(AT_THE_LIMIT))] == [True] * len(AT_THE_LIMIT)


def test_solve_refuses_what_is_past_a_limit():
    jobs, fields = zip(*PAST_THE_LIMIT)
    assert [fault(refusal) for refusal in solve_capped(lines(jobs))] == [("too_large", field) for field in fields]


@pytest.mark.parametrize("depth", [33, 2000, 400000])
def test_solve_refuses_deep_json(depth):
    [refusal] = solve_capped('{"meta": ' + "[" * depth + "]" * depth + "}\n")
    assert fault(refusal) == ("malformed", None)


def test_solve_does_not_hold_an_endless_line():
    [refusal] = solve_capped("x" * (CAP + MIB) + "\n")
    assert fault(refusal) == ("too_large", None)
