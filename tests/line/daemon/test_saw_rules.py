"""Saw rules and kinds of piece, as jobs and stations give them and as plans echo them."""
import sqlite3

import msgpack
import pytest

from harness import job, lines, run, solve
from verify import verify

RULES = {"rip_kerf": 0, "cross_kerf": 4.5, "defect_margin": 2, "min_waste": 1, "first_cut": "rip",
         "stages": [{"min_strip": 10, "max_strip": 90}, {}, {"max_cuts": 0}], "arbor": [56, 30, 44.5]}
STATION = """[station saw-1]
rip_kerf = 0
cross_kerf = 4.5
defect_margin = 2
min_waste = 1
stages.3.max_cuts = 0
stages.1.min_strip = 10
stages.1.max_strip = 90
first_cut = rip
"""
PLAIN = {"kerf": 0, "trim": dict.fromkeys(["left", "right", "bottom", "top"], 0), "first_cut": "any",
         "cut_through_defects": True}


def answer(one):
    return solve(lines([one]))[1][0]


def piece(**fields):
    return {"pieces": [{"length": 40, "width": 30, **fields}]}


def test_rules_are_echoed_only_when_set():
    assert answer(job(saw=RULES))["saw"] == PLAIN | RULES
    plan = answer(job(saw={"stages": [], "min_waste": 0}))
    assert plan["saw"] == PLAIN and "arbor_at" not in plan
    assert set(plan["placements"][0]) == {"piece", "x", "y", "length", "width", "rotated"}


def test_an_arbor_has_a_place_only_if_something_is_cut():
    saw = {"first_cut": "rip", "arbor": [30]}
    assert "arbor_at" in answer(job(saw=saw, board={"length": 40, "width": 30}, defects=[]))
    assert "arbor_at" not in answer(job(saw=saw, **piece(length=900)))


def test_a_placement_says_how_to_handle_its_piece():
    [placed] = answer(job(board={"length": 40, "width": 30}, defects=[],
                          **piece(quantity=1, stack=7, max_width=35, allow_one_face=["knot"])))["placements"]
    assert (placed["stack"], placed["variable"]) == ("7", True) and placed["good_face"] in ("front", "back")


@pytest.mark.parametrize("face", ["front", "back", "top", "Front", "", 1, ["front"], {"side": "back"}, None])
def test_any_other_face_means_both(face):
    [defect] = answer(job(defects=[{"x1": 1, "y1": 1, "x2": 2, "y2": 2, "face": face}]))["defects"]
    assert defect.get("face") == (face if face in ("front", "back") else None)


@pytest.mark.parametrize("fields, field, words", [
    ({"saw": {"stages": [{"min_strip": 5}]}}, "saw.stages", "first_cut"),
    ({"saw": {"arbor": [30], "first_cut": "cross"}}, "saw.arbor", "first_cut of rip"),
    ({"saw": RULES | {"arbor": []}}, "saw.arbor", "at least 1"),
    ({"saw": RULES | {"arbor": [30] * 65}}, "saw.arbor", "at most 64"),
    ({"saw": RULES | {"arbor": [30, 0]}}, "saw.arbor[1]", "above 0"),
    ({"saw": RULES | {"stages": [{}] * 9}}, "saw.stages", "at most 8"),
    ({"saw": RULES | {"stages": [{}, {"min_strip": 6, "max_strip": 5}]}}, "saw.stages[1].min_strip", "max_strip"),
    ({"saw": RULES | {"stages": [{"max_strip": 0}]}}, "saw.stages[0].max_strip", "above 0"),
    ({"saw": RULES | {"stages": [{"max_cuts": -1}]}}, "saw.stages[0].max_cuts", "at least 0"),
    ({"saw": RULES | {"stages": [{"cuts": 1}]}}, "saw.stages[0].cuts", "max_cuts"),
    ({"saw": RULES | {"max_stages": 2}}, "saw.stages[2].max_cuts", "max_stages is 2"),
    ({"saw": {"arbour": [1]}}, "saw.arbour", "stages, arbor"),
    (piece(max_length=50, max_width=50), "pieces[0].max_width", "max_length"),
    (piece(max_length=39), "pieces[0].max_length", "which is 40"),
    (piece(max_width=29), "pieces[0].max_width", "which is 30"),
    (piece(stack="a"), "pieces[0].quantity", "stack"),
    (piece(stack="", quantity=1), "pieces[0].stack", "bytes"),
    (piece(allow_one_face="knot"), "pieces[0].allow_one_face", "array"),
])
def test_a_wrong_rule_is_refused_by_name(fields, field, words):
    error = answer(job(**fields))["error"]
    assert error["field"] == field and words in error["message"]


def test_misplaced_keys_are_reported():
    assert answer(job(arbor=[30], min_strip=5, max_length=50))["warnings"] == [
        "arbor is ignored: it belongs in saw", "min_strip is ignored: it belongs in an entry of saw.stages",
        "max_length is ignored: it belongs in each piece"]


@pytest.mark.parametrize("arbor", ["56 30 44.5", "56,30,44.5", "56 , 30,\t44.5", "56  \t30 44.5 ; pockets"])
def test_a_station_gives_every_rule(start, config, arbor):
    assert start(config(f"{STATION}arbor = 1 2 3 4\narbor = {arbor}")).plan(job())["saw"] == PLAIN | RULES


def test_a_job_overrides_its_station_key_by_key(start, config):
    daemon = start(config(STATION + "arbor = 56 30 44.5"))
    for number, own in enumerate([{"kerf": 7}, {"cross_kerf": 0}, {"stages": [{"max_cuts": 2}]}, {"arbor": [30]}]):
        assert daemon.plan(job(str(number), saw=own))["saw"] == PLAIN | RULES | own
    assert {"stages", "min_waste"}.isdisjoint(daemon.plan(job(saw={"stages": [], "min_waste": 0}))["saw"])
    assert daemon.submit(job("clash", saw={"first_cut": "cross"}))["error"]["field"] == "saw.arbor"


def test_a_board_goes_to_a_saw_that_agrees_with_its_rules(start, config):
    daemon = start(config(STATION + "[station free]"))
    assert [daemon.plan(job(name, saw={"first_cut": "any"}))["station"] for name in "ab"] == ["free", "free"]


def test_a_recovered_job_keeps_the_rules_that_it_arrived_under(start, config, state, journal):
    daemon = start(state, config(STATION + "arbor = 56 30 44.5"))
    assert daemon.submit(job(board={"length": 6000, "width": 3200}, time_limit_ms=1000))["ok"]
    daemon.kill()
    database = sqlite3.connect(journal)
    [(stored,)] = database.execute("SELECT saw FROM jobs").fetchall()
    database.close()
    assert msgpack.unpackb(stored) == PLAIN | RULES
    daemon = start(state)
    daemon.settle()
    assert [plan["saw"] for plan in daemon.fetch_all()] == [PLAIN | RULES]


@pytest.mark.parametrize("text, complaint", [
    ("stages.1.min_strip = 5", ": [station a] stages needs a first_cut"),
    ("arbor = 5", ": [station a] arbor needs a first_cut of rip"),
    ("first_cut = rip\nstages.2.min_strip = 6\nstages.2.max_strip = 5", ": [station a] stages.2.min_strip must be"),
    ("first_cut = rip\nmax_stages = 2\nstages.3.max_cuts = 1", ": [station a] stages.3.max_cuts limits stage 3"),
    ("stages.2.max_cuts = x", ":2: stages.2.max_cuts must be a number"),
    ("stages.2.cuts = 1", ":2: stages.2.cuts is not one of: min_strip,"),
    *((f"{key} = 1", f":2: {key} must name a stage from 1 to 8")
      for key in ["stages", "stages.", "stages.1", "stages.0.max_cuts", "stages.9.max_cuts", "stages.10.max_cuts"]),
    *((f"arbor = {text}", ":2: arbor must be widths above 0") for text in ["", "5 0", "5,,6", "5,", "56,5 30", "5mm"]),
    ("arbor =" + " 5" * 65, ":2: arbor must have at most 64"),
    ("arbor.1 = 5", ":2: arbor.1 is no setting"),
])
def test_a_wrong_station_fails_the_check(config, text, complaint):
    done = run("sawlined", "--check-config", config(f"[station a]\n{text}"))
    assert done.returncode == 2 and "sawlined.conf" + complaint in done.stderr


@pytest.mark.parametrize("margin, low, high, echoed, clear", [
    (5, -40, -30, (-5, -5), 100), (5, 130, 140, (105, 105), 100), (5, -9, -5, (-5, -5), 100),
    (5, -9, -3, (-5, -3), 98), (5, 102, 1e300, (102, 105), 97), (5, -1e300, 4, (-5, 4), 91),
    (0, -40, -30, (0, 0), 100), (0, 130, 140, (100, 100), 100), (0, 96, 140, (96, 100), 96)])
@pytest.mark.parametrize("axis, side", [("x", "length"), ("y", "width")])
def test_a_defect_off_the_board_spoils_only_what_its_margin_reaches(axis, side, margin, low, high, echoed, clear):
    size = {"length": 100, "width": 100}
    one = job("edge", board=size, saw={"defect_margin": margin},
              defects=[{"x1": 40, "y1": 40, "x2": 60, "y2": 60, axis + "1": high, axis + "2": low}],
              pieces=[{**size, side: long, "value": long, "rotate": False} for long in range(90, 101)])
    plan = answer(one)
    verify(one, plan)
    assert plan["value"] == clear
    assert (plan["defects"][0][axis + "1"], plan["defects"][0][axis + "2"]) == echoed
