"""Orders: totals over all boards and saws, whatever happens in between."""
import random
import resource
import shutil
import time
from collections import Counter
from pathlib import Path
from unittest.mock import ANY

import pytest

from harness import board, bulky, code, eventually, hard_job, limit_files
from verify import verify

HEADER = "id,length,width,quantity\n"

# A board holds four doors.
DOORS = HEADER + "door,100,50,{}\n"
MIXED = {"stile": (130, 21, 37), "rail": (57, 23, 90), "slat": (83, 13, 61)}
MIXED_LIST = HEADER + "".join(f"{name},{length},{width},{count}\n" for name, (length, width, count) in MIXED.items())


def made(*plans):
    return Counter(placed["piece"] for plan in plans for placed in plan["placements"])


def progress(daemon, piece="door"):
    found = {one["id"]: one for one in daemon.order("doors")["pieces"]}[piece]
    return tuple(found[key] for key in ("ordered", "reserved", "cut", "left"))


def test_a_plan_reserves_and_an_ack_confirms_or_returns(start, state, lists):
    flags = state, lists.save(doors=DOORS.format(6))
    daemon = start(*flags)
    assert daemon.order("doors") == {
        "pieces": [{"id": "door", "length": 100, "width": 50, "ordered": 6, "remade": 0, "reserved": 0, "cut": 0,
                    "left": 6}],
        "complete": False, "priority": 0, "rank": 1, "policy": "finish", "error": None, "warnings": [],
        "changed": {"what": "added", "by": None, "unix_ms": ANY}}
    plans = [daemon.plan(board(name)) for name in "abc"]
    assert [(plan["pieces"][0]["quantity"], made(plan)["door"]) for plan in plans] == [(6, 4), (2, 2), (0, 0)]
    assert "the order is complete" in plans[2]["note"] and daemon.order("doors")["complete"]
    assert daemon.submit(board("a"))["duplicate"]
    assert progress(daemon) == (6, 6, 0, 0)

    for _ in range(2):
        daemon.ack(1), daemon.ack(2, "rejected")
    assert code(daemon.ack(1, "rejected")) == "invalid_job"
    assert progress(daemon) == (6, 0, 4, 2)
    daemon.kill()
    daemon = start(*flags)
    assert progress(daemon) == (6, 0, 4, 2)
    assert made(daemon.plan(board("d"))) == {"door": 2}


@pytest.mark.parametrize("policy", ["finish", "value"])
def test_a_complete_order_leaves_the_pieces_with_no_quantity(start, lists, policy):
    daemon = start(lists.save(doors=DOORS.format(4) + "block,100,25,\n"), f"--order-policy={policy}")
    plans = [daemon.plan(board(number)) for number in range(5)]
    assert daemon.order("doors")["policy"] == policy
    assert made(*plans)["door"] <= 4 and progress(daemon, "block") == (None, made(*plans)["block"], 0, None)
    if policy == "finish":
        assert [made(plan) for plan in plans[:2]] == [{"door": 4}, {"block": 8}]
    else:
        assert [piece["value"] for piece in plans[0]["pieces"]] == [5000, 2500]


def test_in_a_burst_each_board_is_offered_what_the_last_has_left(start, lists):
    daemon = start(lists.save(doors=MIXED_LIST), "--workers=4")
    daemon.push(*(board(number) for number in range(60)))
    eventually(lambda: daemon.status()["counters"]["planned"] == 60)
    left = {name: piece[2] for name, piece in MIXED.items()}
    for plan in daemon.fetch_all():
        assert {piece["id"]: piece["quantity"] for piece in plan["pieces"]} == left
        assert bool(plan["placements"]) == any(left.values())
        verify(board(plan["id"]), plan, pieces=[{"id": name, "length": length, "width": width, "quantity": left[name]}
                                                for name, (length, width, _) in MIXED.items()])
        left = {name: count - made(plan)[name] for name, count in left.items()}
    assert set(left.values()) == {0}


def test_kills_and_rejections_leave_every_quantity_met_exactly(start, state, lists):
    flags = state, lists.save(doors=MIXED_LIST), "--workers=4", "--station=a", "--station=b", "--time-limit-ms=30"
    dice, results = random.Random(5), {}

    def saw_up(daemon, reject_share):
        for plan in daemon.fetch_all("a") + daemon.fetch_all("b"):
            result = results.setdefault(plan["id"], "rejected" if dice.random() < reject_share else "cut")
            assert daemon.ack(plan["seq"], result, plan["station"])["ok"]

    for shift in range(8):
        daemon = start(*flags)
        saw_up(daemon, 0.4)
        for number in range(4):
            assert daemon.submit(board(f"{shift}-{number}"))["ok"]
        time.sleep(dice.uniform(0, 0.03))
        daemon.kill()
    daemon = start(*flags)
    for number in range(40):
        daemon.submit(board(number))
    daemon.settle()
    saw_up(daemon, 0)
    plans = daemon.fetch_all("a") + daemon.fetch_all("b")
    assert len(plans) == 8 * 4 + 40
    assert made(*(plan for plan in plans if results[plan["id"]] == "cut")) == {
        name: piece[2] for name, piece in MIXED.items()}
    assert all(progress(daemon, name) == (piece[2], 0, piece[2], 0) for name, piece in MIXED.items())


def test_an_edit_keeps_the_progress_of_the_same_id_and_size(start, lists):
    daemon = start(lists.save(doors=DOORS.format(6)))
    daemon.plan(board("a"))
    for text, expected in [(HEADER + "lid,9,9,1\ndoor,100,50,9\n", (9, 4, 0, 5)), (DOORS.format(3), (3, 4, 0, 0)),
                           (HEADER + "door,90,50,7\n", (7, 0, 0, 7))]:
        lists.save(doors=text)
        eventually(lambda: progress(daemon) == expected)
    daemon.ack(1)
    assert progress(daemon) == (7, 0, 0, 7)
    lists.save(doors=DOORS.format(5))
    eventually(lambda: progress(daemon) == (5, 0, 4, 1))


def test_pieces_of_one_name_keep_their_progress_when_a_row_goes(start, state, lists):
    rest = "side,100,50,1\nside,100,50,2\n"
    flags = state, lists.save(doors=HEADER + "side,300,50,1\n" + rest)
    daemon = start(*flags)
    assert made(daemon.plan(board("a"))) == {"side (2)": 1, "side (3)": 2}
    lists.save(doors=HEADER + rest)
    eventually(lambda: len(daemon.order("doors")["pieces"]) == 2)
    assert not made(daemon.plan(board("b")))
    daemon.ack(1)
    daemon.kill()
    daemon = start(*flags)
    assert [progress(daemon, name) for name in ("side", "side (2)")] == [(1, 0, 1, 0), (2, 0, 2, 0)]


def slow_order(lists, quantity):
    """The flag for a list, and a board, that no search finishes."""
    job = hard_job("slow", time_limit_ms=600000)
    rows = "".join(f"{n},{piece['length']},{piece['width']},{quantity}\n" for n, piece in enumerate(job.pop("pieces")))
    return lists.save(doors=HEADER + rows), job


def test_a_quantity_that_is_lowered_during_a_search_is_obeyed(start, state, lists):
    flag, job = slow_order(lists, 9)
    daemon = start(state, flag)
    daemon.submit(job)
    eventually(lambda: daemon.status()["queue"]["solving"] == 1)
    slow_order(lists, 1)
    eventually(lambda: progress(daemon, "0")[0] == 1)
    daemon.stop()
    plan, = start(state, flag).fetch_all()
    assert set(made(plan).values()) == {piece["quantity"] for piece in plan["pieces"]} == {1}


def test_a_recovered_job_has_its_list_though_the_file_was_removed(start, state, lists):
    flag, job = slow_order(lists, 2)
    daemon = start(state, flag)
    daemon.submit(job)
    (lists.path / "doors.csv").unlink()
    eventually(lambda: not daemon.status()["orders"])
    assert daemon.ask({"op": "resume", "station": "saw-1"})["ok"]  # the journal has caught up
    daemon.kill()
    start(state, flag).stop()
    daemon = start(state, flag)
    assert made(*daemon.fetch_all()) and not daemon.status()["orders"]


def test_an_edit_cannot_give_a_job_in_hand_too_many_pieces(start, state, lists):
    flag, job = slow_order(lists, 2)
    daemon = start(state, flag)
    daemon.submit(job)
    daemon.kill()
    daemon = start(state, lists.save(doors=HEADER + "chip,10,10,\ngiant,9000,9000,1\n"))
    assert code(daemon.submit({**job, "id": "new"})) == "too_large"
    daemon.stop()
    assert 0 < made(*start(state).fetch_all())["chip"] <= 50000


def test_restart_order_forgets_earlier_plans(start, state, lists):
    flags = state, lists.save(doors=DOORS.format(10))
    daemon = start(*flags)
    for name in "abc":
        daemon.plan(board(name))
    daemon.ack(1)
    assert code(daemon.ask({"op": "restart_order", "cutlist": "other"})) == "unknown_cutlist"
    assert code(daemon.ask({"op": "restart_order"})) == "invalid_job"
    assert daemon.command("restart-order", "doors").returncode == 0
    daemon.plan(board("d"))
    daemon.ack(2), daemon.ack(3, "rejected")
    assert progress(daemon) == (10, 4, 0, 6)
    daemon.kill()
    assert progress(start(*flags)) == (10, 4, 0, 6)


def test_a_failing_disk_counts_nothing_twice(start, state, lists):
    flag, job = slow_order(lists, 2)
    daemon = start(state, flag)
    daemon.plan(board("before", board={"length": 900, "width": 900}))
    daemon.submit({**job, "time_limit_ms": 1000})
    limit_files(daemon, 0)
    for request in {"op": "restart_order", "cutlist": "doors"}, {"op": "pause", "station": "saw-1"}:
        assert code(daemon.ask(request)) == "storage"
    assert code(daemon.ack(1, "rejected")) == "storage"
    eventually(lambda: daemon.status()["queue"]["solving"] == 0)
    limit_files(daemon, resource.RLIM_INFINITY)
    daemon.settle()
    order = daemon.order("doors")
    assert Counter({piece["id"]: piece["reserved"] for piece in order["pieces"]}) == made(*daemon.fetch_all())
    daemon.kill()
    assert start(state, flag).order("doors") == order


def test_retention_leaves_the_counts_and_a_dropped_plan_can_still_be_rejected(start, state, lists):
    daemon = start(state, lists.save(doors=DOORS.format(10)), "--max-journal-mib=1")
    daemon.plan(board("a")), daemon.plan(board("b"))
    daemon.ack(1)
    for number in range(12):
        daemon.submit(bulky(number))
    eventually(lambda: daemon.fetch_all()[0]["seq"] > 2)
    assert progress(daemon) == (10, 4, 4, 2)
    daemon.ack(2, "rejected")
    assert progress(daemon) == (10, 0, 4, 6)


def test_a_journal_of_version_2_is_taken_up(start, state, journal, lists):
    journal.parent.mkdir(parents=True)
    shutil.copy(Path(__file__).parent / "journals" / "version-2.sqlite", journal)
    daemon = start(state, lists.save(), "--keep-days=36500")
    daemon.settle()
    assert [(plan["id"], made(plan)["door"]) for plan in daemon.fetch_all()] == [
        ("cut", 4), ("waiting", 4), ("unplanned", 2)]
    daemon.ack(2, "rejected")
    assert progress(daemon) == (10, 2, 4, 4)
    assert daemon.status()["stations"]["saw-1"]["paused"]
