"""Edits of running orders: which rows keep their progress, and changes that cross each other."""
import random
import resource
import shutil
from pathlib import Path

import pytest

from harness import board, code, limit_files, lines, solve

DOORS = "id,length,width,quantity\ndoor,100,50,{}\n"


@pytest.fixture
def daemon(start, state, lists):
    return start(state, lists.save())


def put(daemon, text, name="k", **fields):
    return daemon.ask({"op": "put_cutlist", "cutlist": name, "content": text, "replace": True, **fields})


def counts(daemon, key="cut"):
    return [row[key] for row in daemon.order("k")["pieces"]]


def cut_all(daemon, name="all"):
    daemon.ack(daemon.plan(board(name, board={"length": 2000, "width": 1000}))["seq"])


@pytest.mark.parametrize("header, edits, cut", [
    ("id,qty,cabinet", ["side,1,A side,2,B", "side,2,B"], [2]),
    ("id,qty,cabinet", ["side,1,A side,2,B", "side,5,B side,5,A"], [2, 1]),
    ("id,qty,cabinet", ["side,1, side,2,B", "side,1,B"], [2]),
    ("id,qty", ["side,1 side,2", "side,2"], [2]),
    ("id,qty,cabinet", ["1,1,A 2,2,B", "1,3,B"], [2]),
    ("id,qty", ["left,1 right,2", "right,2 top,2"], [2, 0]),
    ("id,qty,customer", ["side,1,Mil top,2,Mil", "top,2,Mill side,1,Mill"], [2, 1]),
    ("id,qty,cabinet", ["side,1,A side,2,B", "side,2,B", "side,2,B side,1,A"], [2, 1]),
    ("id,qty,cabinet", ["side,1,A side,2,B", "side,2,B", "side,2,B side,1,C"], [2, 0]),
    ("pos,name,qty,cabinet", ["1,side,1,A 2,side,2,B", "1,side,1,B"], [2]),
    ("pos,name,qty,cabinet", ["1,side,1,1 2,side,2,2", "1,side,2,2"], [2]),
    ("pos,name,qty,cabinet", ["10,side,2,A", "10,side,2,B 20,side,2,A"], [0, 2]),
    ("pos,name,qty,cabinet", ["1,side,2,7", "1,side,2,8 2,side,2,7"], [0, 2]),
    ("pos,name,qty", ["1,side,1 2,top,2", "1,top,2", "1,top,2 2,side,1"], [2, 1]),
    ("id,qty,cabinet", ["side,2,2", "side,2,1 side,2,2"], [0, 2]),
    ("id,qty,description", ["4711,2,door", "5820,3,shelf"], [0]),
    ("id,qty", ["side,4 side,2", "side,2", "side,4"], [2]),
])
def test_a_row_is_known_by_all_its_cells(daemon, header, edits, cut):
    for number, rows in enumerate(edits):
        assert put(daemon, f"length,width,{header}\n" + "".join(f"100,50,{row}\n" for row in rows.split()))["ok"]
        if number == 0:
            cut_all(daemon)
    assert counts(daemon) == cut


def test_a_respelt_heading_still_tells_like_rows_apart(daemon):
    put(daemon, "id,length,width,qty,cabinet\nside,100,50,2,A\n")
    cut_all(daemon)
    put(daemon, "id,length,width,qty,Cabinet\nside,100,50,2,B\nside,100,50,2,A\n")
    assert counts(daemon) == [0, 2]


def test_an_order_is_finished_only_when_nothing_more_can_be_cut_for_it(daemon):
    def state():
        return daemon.ask({"op": "compare_cutlist", "cutlist": "k", "content": ""})["state"]

    put(daemon, DOORS.format(4))
    daemon.plan(board("a"))
    assert daemon.order("k")["complete"] and state() == "open"
    daemon.ack(1)
    assert state() == "finished"
    put(daemon, DOORS.format(4) + "slat,50,20,\n")
    assert state() == "open"


def test_a_waiting_plan_counts_for_its_own_row_after_an_edit(daemon):
    header = "id,length,width,qty,cabinet\n"
    put(daemon, header + "side,100,50,1,A\nside,100,50,2,B\n")
    placements = daemon.plan(board("a"))["placements"]
    put(daemon, header + "side,100,50,2,B\n")
    spoilt = [[one["piece"] for one in placements].index(name) for name in ("side", "side (2)")]
    assert daemon.ack(1, spoilt=spoilt)["made_again"] == 1 and counts(daemon) == [1]


def test_a_spoilt_piece_of_a_withdrawn_order_is_not_said_to_be_made_again(daemon):
    put(daemon, DOORS.format(4))
    daemon.plan(board("a"))
    daemon.ask({"op": "withdraw", "cutlist": "k"})
    assert daemon.ack(1, spoilt=[0])["made_again"] == 0


def test_a_change_from_an_old_version_is_refused_unless_it_is_a_repeat(start, state, lists):
    flags = state, lists.save()
    daemon = start(*flags)
    put(daemon, DOORS.format(4), "other"), put(daemon, DOORS.format(4))
    for change in [{"op": "put_cutlist", "content": DOORS.format(5), "replace": True},
                   {"op": "set_priority", "priority": 3}, {"op": "remake", "piece": "door", "request_id": "r"},
                   {"op": "withdraw"}]:
        seen = daemon.status()["orders_version"]
        change |= {"cutlist": "k", "on_behalf_of": {"name": "ben", "role": "operator"}}
        assert code(daemon.ask(change | {"version": seen - 1})) == "conflict"
        assert [daemon.ask(change | {"version": seen})["version"] for _ in range(2)] == [seen + 1] * 2
        daemon.kill()
        daemon = start(*flags)
    refusal = daemon.ask({"op": "set_priority", "cutlist": "other", "priority": 1, "version": seen})["error"]
    assert refusal["message"].startswith('"k" was withdrawn by ben')
    assert daemon.ask({"op": "restart_order", "cutlist": "other", "version": seen})["ok"]
    assert daemon.order("other")["changed"]["what"] == "restarted"


def test_a_new_order_under_an_old_name_begins_once(daemon):
    put(daemon, DOORS.format(4))
    daemon.plan(board("old"))
    for is_repeat in False, True:
        assert put(daemon, DOORS.format(4), afresh=True, request_id="r")["duplicate"] == is_repeat
        assert counts(daemon, "left") == [0 if is_repeat else 4]
        daemon.plan(board("new"))
    daemon.ack(1, "rejected")
    assert counts(daemon, "reserved") == [4]


def test_remakes_are_taken_back_as_far_as_they_are_not_planned(daemon):
    def remake(count):
        return code(daemon.ask({"op": "remake", "cutlist": "k", "piece": "door", "count": count}))

    put(daemon, DOORS.format(2))
    assert [remake(111), remake(3), remake(0)] == [None, None, "invalid_job"]
    daemon.plan(board("a"))
    assert [remake(-113), remake(-112)] == ["invalid_job", None] and counts(daemon, "left") == [0]
    assert daemon.ask({"op": "report"})["total"]["pieces"]["remade"] == 2


def test_a_change_that_is_refused_for_a_full_disk_has_no_effect(daemon, lists):
    put(daemon, DOORS.format(4))
    limit_files(daemon, 4000)
    assert code(put(daemon, DOORS.format(1), "rush")) == "storage"
    assert code(daemon.ask({"op": "withdraw", "cutlist": "k"})) == "storage"
    limit_files(daemon, resource.RLIM_INFINITY)
    assert list(daemon.status()["orders"]) == ["k"] and [path.name for path in lists.path.iterdir()] == ["k.csv"]


def test_a_free_piece_is_cut_and_another_materials_rows_refuse_no_board(daemon):
    put(daemon, "id,length,width,quantity,price,material\n"
                "door,90,45,2,12.5,mdf\nspare,40,40,2,0,mdf\nshim,1,1,,1,oak\n")
    daemon.plan(board("a", board={"length": 2800, "width": 2070, "material": "mdf"}))
    assert counts(daemon, "left") == [0, 0, None]


def test_a_journal_of_version_7_keeps_its_rows_settings_and_changes(start, state, journal, lists):
    journal.parent.mkdir(parents=True)
    shutil.copy(Path(__file__).parent / "journals" / "version-7.sqlite", journal)
    daemon = start(state, lists.save(), "--keep-days=36500")
    edit = {"cutlist": "doors", "content": "id,length,width,quantity,cabinet\nside,100,50,9,C\nside,100,50,9,B\n"}
    order = daemon.ask({"op": "compare_cutlist", **edit})
    assert (order["settings"], order["changed"]["by"], order["version"]) == ({"default-material": "oak"}, "office", 3)
    assert daemon.ask({"op": "put_cutlist", **edit, "settings": order["settings"], "replace": True})["continues"]
    daemon.ack(2)
    assert [(row["cut"], row["remade"]) for row in daemon.order("doors")["pieces"]] == [(0, 0), (5, 2)]


@pytest.mark.parametrize("seed", range(6))
def test_solve_fills_orders_as_the_daemon_does(start, lists, seed):
    def row(number):
        return [f"p{number}", dice.choice([2, 30, 50, 100]), dice.choice([2, 25, 50]), dice.choice([1, 3, 9000, ""]),
                dice.choice([0, 1, 50]) if has_values else "", dice.choice(["", "oak", "ash"])]

    dice, texts = random.Random(seed), {}
    for name in "abc"[:1 + seed % 3]:
        has_values = dice.random() < 0.5
        rows = "".join(",".join(map(str, row(number))) + "\n" for number in range(dice.randint(1, 4)))
        texts[name] = "id,length,width,quantity,value,material\n" + rows
    jobs = [board(str(number), time_limit_ms=0, board={"length": dice.choice([100, 200, 900]), "width": 100,
                                                       "material": dice.choice(["oak", "oak", "ash", None])})
            for number in range(8)]
    daemon = start(lists.save())
    for name, text in texts.items():
        assert put(daemon, text, name)["ok"]
    paths = ",".join(f"{lists.path}/{name}.csv" for name in texts)
    answers = solve(lines(jobs), f"--cutlist={paths}", quietly=False)[1]
    for job, answer in zip(jobs, answers, strict=True):
        reply = daemon.submit(job)
        daemon.settle()
        plan = daemon.lookup(job["id"])["plan"] or reply
        assert [plan.get(key) for key in ("error", "pieces", "placements", "note")] == [
            answer.get(key) for key in ("error", "pieces", "placements", "note")]
