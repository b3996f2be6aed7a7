"""Planning a rejected board again, and finding boards and their plans."""
import json

import pytest

from harness import board, code, job, run
from verify import verify

TWO_SAWS = "--station=saw-1", "--station=saw-2"
DOORS = "id,length,width,quantity\ndoor,100,50,1000\n"
KNOT = {"x1": 10, "y1": 10, "x2": 20, "y2": 20}


def replan(daemon, name, **fields):
    reply = daemon.ask({"op": "replan", "id": name, **fields})
    daemon.settle()
    return reply


def rejected(daemon, one):
    plan = daemon.plan(one)
    daemon.ack(plan["seq"], "rejected", plan["station"])
    return plan


def test_a_rejected_board_is_planned_again_once_and_for_another_saw(start, state, lists):
    flags = state, *TWO_SAWS, lists.save(doors=DOORS)
    daemon = start(*flags)
    first = daemon.plan(board("b"))
    replan = {"op": "replan", "id": "b"}
    assert "has not rejected" in daemon.ask(replan)["error"]["message"]
    daemon.plan(board("backlog", station="saw-2"))
    daemon.ack(1, "rejected")
    assert "sawline replan" in daemon.submit(board("b"))["warning"]
    assert daemon.ask(replan) == {"ok": True, "id": "b", "duplicate": False}
    assert daemon.ask(replan)["duplicate"]
    daemon.kill()

    daemon = start(*flags)
    daemon.settle()
    second = daemon.ask({"op": "lookup", "id": "b"})
    assert (second["plan"]["station"], second["plan"]["seq"], second["result"]) == ("saw-2", 2, None)
    assert daemon.fetch_all() == [first] and daemon.submit(board("b")) == {"ok": True, "id": "b", "duplicate": True}
    assert daemon.order("doors")["pieces"][0]["reserved"] == 8

    daemon.ack(2, "rejected", "saw-2")
    assert daemon.command("replan", "--station=saw-2", "--format=text", "b").stdout == "b is planned again\n"
    daemon.settle()
    daemon.ack(3, "cut", "saw-2")
    assert "saw-2 has cut" in daemon.ask(replan)["error"]["message"]
    assert daemon.ask({"op": "replan", "id": "unknown"})["error"]["field"] == "id"
    assert code(daemon.ask({**replan, "station": "saw-9"})) == "unknown_station"


def test_a_board_keeps_the_material_that_its_first_saw_gave_it(start, state, config):
    flags = state, config("[station oak-saw]\nmaterial = oak\nthickness = 27\n"
                          "[station ash-saw]\nmaterial = ash\nthickness = 20\n[station any-saw]\n")
    daemon = start(*flags)
    rejected(daemon, job("b", station="oak-saw"))
    for saw in "ash-saw", "any-saw":
        daemon.ask({"op": "replan", "id": "b", "station": saw})
        daemon.kill()
        daemon = start(*flags)
        daemon.settle()
        plan = daemon.lookup("b")["plan"]
        assert (plan["station"], plan["board"]["material"], plan["board"]["thickness"]) == (saw, "oak", 27)
        daemon.ack(1, "rejected", saw)


def test_missed_defects_add_up_and_a_repeat_acts_once(start):
    daemon, one, crack = start(), job("b"), {"x1": 150, "y1": 0, "x2": 151, "y2": 100}
    rejected(daemon, one)
    assert [replan(daemon, "b", missed_defects=[KNOT])["duplicate"] for _ in range(2)] == [False, True]
    assert "without this scan" in replan(daemon, "b", missed_defects=[crack])["error"]["message"]
    daemon.ack(2, "rejected")
    replan(daemon, "b", missed_defects=[crack])
    verify(one | {"defects": [*one["defects"], KNOT, crack]}, daemon.lookup("b")["plan"])
    assert daemon.submit(one)["duplicate"] and len(daemon.fetch_all()) == 3


def test_a_new_scan_replaces_the_board_and_its_defects(start):
    daemon, scan = start(), {"board": {"length": 150, "width": 90}, "defects": [KNOT]}
    rejected(daemon, job("b", board={"length": 200, "width": 100, "material": "oak"}))
    done = run("sawline", "replan", f"--control={daemon.endpoints['control']}", "--scan=-", "b", stdin=json.dumps(scan))
    assert done.returncode == 0, done.stderr
    daemon.settle()
    plan = daemon.lookup("b")["plan"]
    verify(job("b", **scan), plan)
    assert plan["board"]["material"] == "oak"


@pytest.mark.parametrize("fields, field", [
    ({"board": {"length": 0, "width": 9}}, "board.length"), ({"board": 3}, "board"), ({"defects": {}}, "defects"),
    ({"missed_defects": [{"x1": 1}]}, "defects[1]"), ({"missed_defects": [KNOT] * 101}, "missed_defects")])
def test_a_bad_scan_leaves_the_board_to_be_planned_again(start, fields, field):
    daemon = start()
    rejected(daemon, job("b"))
    assert replan(daemon, "b", **fields)["error"]["field"].startswith(field)
    assert daemon.lookup("b")["result"] == "rejected" and not replan(daemon, "b")["duplicate"]


def test_a_saw_may_pass_on_only_a_board_that_it_rejected(start):
    def ask(saw):
        return code(replan(daemon, "b", station="saw-2", on_behalf_of={"name": "n", "role": "saw", "station": saw}))

    daemon = start(*TWO_SAWS)
    rejected(daemon, job("b", station="saw-1"))
    assert [ask("saw-2"), ask("saw-1"), ask("saw-1")] == ["forbidden", None, None]
    assert len(daemon.fetch_all("saw-2")) == 1


def test_each_plan_of_a_board_can_be_looked_up(start):
    daemon = start()
    first = rejected(daemon, job("b"))
    replan(daemon, "b", missed_defects=[KNOT])
    daemon.ack(2)
    old, new = daemon.lookup("b", attempt=1), daemon.lookup("b", attempt=2)
    assert (old["plan"], old["result"], old["replanned"]) == (first, "rejected", True) and "attempt" not in first
    assert new == daemon.lookup("b") and new["plan"]["attempt"] == 2 and "replanned" not in new
    assert new["acknowledged_unix_ms"] >= new["plan"]["planned_unix_ms"]
    assert daemon.lookup("b", attempt=3)["plan"] is None


def test_boards_are_found_by_a_part_of_the_id_in_any_case(start):
    def find(text):
        reply = daemon.ask({"op": "find", "text": text})
        return reply["count"], reply["ids"]

    daemon = start("--time-limit-ms=0", "--max-queue=2000")
    for name in "TÜR-1", "50%_off", *(f"plank-{number:04}" for number in range(1500)):
        daemon.submit(job(name))
    assert [find(text) for text in ("tür", "%", "0_", "oak")] == [(1, ["TÜR-1"]), (1, ["50%_off"]), (0, []), (0, [])]
    assert find("PLANK") == (1500, [f"plank-{number}" for number in range(1499, 1479, -1)])
    assert daemon.ask({"op": "find", "text": ""})["error"]["field"] == "text"


def test_a_repeat_for_another_saw_is_told_where_the_board_is(start):
    daemon = start(*TWO_SAWS)
    rejected(daemon, job("b"))
    replan(daemon, "b", station="saw-2")
    assert "planned again, for saw-2" in replan(daemon, "b", station="saw-1")["error"]["message"]


def test_a_spare_board_is_planned_again_when_it_is_needed(start, lists):
    daemon = start(lists.save(doors=DOORS.replace("1000", "4")))
    daemon.plan(board("full")), daemon.plan(board("spare"))
    daemon.ack(2), daemon.ack(1, spoilt=[0])
    replan(daemon, "spare")
    assert len(daemon.lookup("spare")["plan"]["placements"]) == 1
