"""Plans as PTX, sawn on paper from the file alone."""
import json
import os
import random
from decimal import Decimal
from pathlib import Path

import pytest

import ptx
from harness import job, lines, run, solve
from verify import verify

BOARDS = Path(__file__).parents[1] / "solve/boards"


def rect(x1, y1, x2, y2):
    return {"x1": x1, "y1": y1, "x2": x2, "y2": y2}


def plan_of(size, cuts, pieces, **fields):
    """Cuts are (kind, at, stage, panel), and pieces (id, x, y, length, width)."""
    return {"id": "b", "status": "feasible", "board": {"length": size[0], "width": size[1]}, "saw": {"kerf": 4},
            "cuts": [{"kind": kind, "at": at, "stage": stage, "panel": rect(*panel)}
                     for kind, at, stage, panel in cuts],
            "placements": [dict(zip(("piece", "x", "y", "length", "width"), piece)) for piece in pieces], **fields}


def export(folder, plans, *flags):
    return run("sawline", "export", f"--ptx={folder}", *flags, "-", stdin=lines(plans))


def trims_off_an_offcut(plan):
    """Such a trim cut becomes a level of the pattern."""
    return plan.get("offcuts") and any(cut["stage"] == 0 for cut in plan["cuts"])


def assert_cuts_the_plan(file, plan):
    plan = json.loads(json.dumps(plan), parse_float=Decimal)
    wanted = [(True, p["x"], p["y"], p["length"], p["width"]) for p in plan["placements"]]
    wanted += [(False, o["x1"], o["y1"], o["x2"] - o["x1"], o["y2"] - o["y1"]) for o in plan.get("offcuts", [])]
    assert sorted((one.code is not None, *one[3:]) for one in file.freed) == sorted(wanted), plan["id"]
    most_stages = plan["saw"].get("max_stages", 9)
    assert all(int(cut[4]) % 90 <= max(most_stages, 2) for cut in file.records["CUTS"]) or trims_off_an_offcut(plan)
    sequence = [int(cut[3]) for cut in file.records["CUTS"]]
    assert sorted(sequence) == list(range(1, len(sequence) + 1))


def test_the_reader_follows_a_file_in_the_manner_of_shops():
    """Spaces, trims at every level, a turned board, a repeat, and rows without their last field."""
    text = """PARTS_REQ, 1, 1, "side, left", 1, 900.0, 300.0, 2, 0, 0, 1, 2
PARTS_REQ, 1, 2, "top", 1, 200.0, 500.0, 1, 0, 0, 0, 1
BOARDS, 1, 1, "sheet", 1, 2000.000, 1000.000, 9, 1, 12.5, 0
MATERIALS, 1, 1, "birch", , 18.000, 3, 4.000, 3.000, 10.000, 0, 12.000, 0, 20.000, 15.000, 0, 6, 1, 1, 1
OFFCUTS, 1, 1, ,   1, 900.000, 170.000, 1
PATTERNS, 1, 1, 1, 1, 1, 1, 3,
CUTS,   1,   1,   1,   1,   1,    900.0, 1,    0
CUTS,   1,   1,   2,   2,   2,    300.0, 2,    1, 2
CUTS,   1,   1,   3,   3,   2,    200.0, 1,    0
CUTS,   1,   1,   4,   5,   3,    500.0, 1,    2, 1
CUTS,   1,   1,   5,   4,  92,    170.0, 1,   X1
"""
    assert [one[2:] for one in ptx.File(text.encode()).freed] == [
        ("side, left", 10, 12, 900, 300), ("side, left", 10, 315, 900, 300), ("top", 25, 618, 500, 200),
        (None, 10, 821, 900, 170)]
    for wrong in ("  300.0, 2", "301.0, 2"), ("170.0, 1", "180.0, 1"), ("  300.0, 2", "300.0, 1"):
        with pytest.raises(AssertionError):
            ptx.File(text.replace(*wrong).encode())


def test_the_reader_counts_a_trim_once():
    """The rows of level 1 fill the board's width exactly, and the first of them stands for the trim of 10."""
    text = """PARTS_REQ,1,1,"side",1,2000,572,2,0,0,1,2
BOARDS,1,1,"sheet",1,2440,1220,1,1
MATERIALS,1,1,"birch",,18,1,4.8,4.8,10,0,10,0,0,0,0,2,0,0,1
PATTERNS,1,1,1,0,1,1,1
CUTS,1,1,1,1,91,5.2,1,0
CUTS,1,1,2,2,1,572,1,0
CUTS,1,1,3,5,92,95.2,1,0
CUTS,1,1,4,6,2,2000,1,1
CUTS,1,1,5,3,1,572,1,0
CUTS,1,1,6,7,2,95.2,1,0
CUTS,1,1,7,8,2,2000,1,1
CUTS,1,1,8,4,91,56.4,0,0
"""
    assert [(one.x, one.y) for one in ptx.File(text.encode()).freed] == [(100, 10), (110, Decimal("586.8"))]


def test_a_file_has_the_published_layout(tmp_path, monkeypatch):
    monkeypatch.setenv("TZ", "UTC")
    plan = plan_of((1000, 500), [("rip", 6, 0, (0, 0, 1000, 500)), ("rip", 310.5, 1, (0, 10, 1000, 500)),
                                 ("cross", 96, 2, (0, 10, 1000, 310.5)), ("cross", 700, 2, (100, 10, 1000, 310.5))],
                   [("door", 100, 10, 600, 300.5)], offcuts=[rect(0, 314.5, 1000, 500)], planned_unix_ms=1706918400000)
    plan["board"] |= {"material": "Oak", "thickness": 19}
    plan["placements"][0]["cutlist"] = "hall"
    assert export(tmp_path, [plan]).returncode == 0
    assert (tmp_path / "b.ptx").read_bytes().decode().split("\r\n") == [
        'HEADER,1.14,"b",0,0,1', 'JOBS,1,"b","hall",03/02/2024,03/02/2024,,1',
        'PARTS_REQ,1,1,"door",1,600.0,300.5,1,0,0,1,1', 'BOARDS,1,1,"b",1,1000.0,500.0,1,1',
        'MATERIALS,1,1,"Oak",,19.0,1,4.0,4.0,10.0,0.0,0.0,0.0,0.0,0.0,0.0,2,0,0,1', "OFFCUTS,1,1,,1,1000.0,185.5,1",
        "PATTERNS,1,1,1,0,1,1,1", "CUTS,1,1,1,1,1,300.5,1,0,0", "CUTS,1,1,2,3,2,96.0,1,0,0",
        "CUTS,1,1,3,4,2,600.0,1,1,1", "CUTS,1,1,4,2,1,185.5,1,0,0", "CUTS,1,1,5,5,2,1000.0,1,X1,1", ""]


def random_job(number):
    dice = random.Random(number)

    def size(least, most):
        return round(dice.uniform(least, most), dice.choice([0, 0, 1, 3]))

    corners = [(size(0, 1150), size(0, 750)) for _ in range(dice.choice([0, 0, 2, 5]))]
    saw = {"rip_kerf": dice.choice([0, 3, 4.4]), "cross_kerf": dice.choice([0, 3, 4.4]),
           "trim": {side: dice.choice([0, 2, 10, 120]) for side in ("left", "right", "bottom", "top")},
           "first_cut": dice.choice(["rip", "cross", "any"]), "max_stages": dice.choice([2, 3, 4, None]),
           "min_offcut": dice.choice([None, {"length": 100, "width": 100}])}
    pieces = [{"length": size(80, 500), "width": size(80, 300), "quantity": dice.randint(1, 3),
               "rotate": dice.random() < 0.5} for _ in range(5)]
    return job(f"random-{number}", board={"length": 1200, "width": 800}, saw=saw, pieces=pieces, time_limit_ms=5,
               defects=[rect(x, y, x + size(1, 50), y + size(1, 50)) for x, y in corners])


def test_every_file_puts_the_pieces_where_the_plan_has_them(tmp_path):
    jobs = [json.loads(line) | {"time_limit_ms": 5} for name in ("rules", "saws", "paper")
            for line in (BOARDS / f"{name}.jsonl").read_text().splitlines()]
    plans = [plan for plan in solve(lines([*jobs, *map(random_job, range(150))]))[1] if plan.get("placements")]
    refusals = export(tmp_path, plans).stderr.splitlines()
    written = [plan for plan in plans if (tmp_path / f"{plan['id']}.ptx").exists()]
    assert len(written) + len(refusals) == len(plans) and len(written) > 2 * len(refusals)
    assert all("is not written: PTX " in refusal for refusal in refusals)
    for plan in written:
        file = ptx.File((tmp_path / f"{plan['id']}.ptx").read_bytes())
        assert_cuts_the_plan(file, plan)
        if any("stack" in placement for placement in plan["placements"]):
            assert [one.code for one in sorted(file.freed) if one.code] == [p["piece"] for p in plan["placements"]]


def test_a_saw_that_does_not_shave_gets_a_file_for_every_board(tmp_path):
    jobs = [one | {"saw": one["saw"] | {"shave_before_piece": False}} for one in map(random_job, range(150))]
    for number, one in enumerate(jobs):
        one["saw"]["trim"] = min(one["saw"]["trim"]["left"], 10)
        one["time_limit_ms"] = [0, 5, 20][number % 3]
    plans = solve(lines(jobs))[1]
    assert export(tmp_path, plans).stderr == ""
    for one, plan in zip(jobs, plans, strict=True):
        verify(one, plan)
        assert_cuts_the_plan(ptx.File((tmp_path / f"{plan['id']}.ptx").read_bytes()), plan)


def row_of(count):
    cuts = [("cross", n + 1, 1, (n, 0, count, 50)) for n in range(count - 1)]
    return plan_of((count, 50), cuts, [(f"p{n}", n, 0, 1, 50) for n in range(count)], saw={})


def staircase(stages):
    """Each cut turns, and frees one piece."""
    cuts, pieces, x, y = [], [], 0, 0
    for stage in range(1, stages + 1):
        is_rip = stage % 2
        cuts.append(("rip" if is_rip else "cross", (y if is_rip else x) + 46, stage, (x, y, 1000, 1000)))
        pieces.append((f"p{stage}", x, y, *((1000 - x, 46) if is_rip else (46, 1000 - y))))
        x, y = (x, y + 50) if is_rip else (x + 50, y)
    return plan_of((1000, 1000), cuts, pieces)


def two_apart(gap):
    cuts = [("cross", 100, 1, (0, 0, 300, 50)), ("cross", 96 + gap, 1, (104, 0, 300, 50))]
    return plan_of((300, 50), cuts, [("a", 0, 0, 100, 50), ("b", 100 + gap, 0, 200 - gap, 50)])


def recut_beside_a_shaving(**saw):
    plan = two_apart(7) | {"saw": {"kerf": 4, **saw}}
    plan["cuts"].append({"kind": "rip", "at": 30, "stage": 2, "panel": rect(0, 0, 100, 50)})
    plan["placements"][0]["width"] = 30
    return plan


@pytest.mark.parametrize("plan", [
    recut_beside_a_shaving(), recut_beside_a_shaving(max_stages=3),
    row_of(2500), staircase(9), two_apart(8), two_apart(8.000001),
    plan_of((9999.9, 50), [], [("whole", 0, 0, 9999.9, 50)]),
    plan_of((300, 50), [("cross", -3, 1, (0, 0, 300, 50))], [("shaved", 1, 0, 299, 50)])])
def test_plans_at_the_limits(tmp_path, plan):
    assert export(tmp_path, [plan]).stderr == ""
    assert_cuts_the_plan(ptx.File((tmp_path / "b.ptx").read_bytes()), plan)


@pytest.mark.parametrize("plan, flags, why", [
    (staircase(10), [], "PTX holds 9 stages of cuts, and this plan needs more"),
    (row_of(2501), [], "PTX holds 5000 cuts, and this plan needs 5002"),
    (two_apart(7), [], "give the saw the rule shave_before_piece = false"),
    (two_apart(7), [], "PTX cannot take away less than a kerf (4), and this plan takes 3 before x = 107"),
    (recut_beside_a_shaving(max_stages=2), [], "less than a kerf"),
    (recut_beside_a_shaving(stages=[{"max_strip": 100}]), [], "less than a kerf"),
    (plan_of((10000, 50), [], [("a", 0, 0, 10000, 50)]), [], "up to 9999.9 mm, and this board has a side of 10000 mm"),
    (plan_of((400, 50), [], [("a", 0, 0, 400, 50)]), ["--ptx-unit=in"], "this board has a side of 400 in"),
    (plan_of((300, 50), [], []), [], "the plan has nothing to cut"),
    (plan_of((300, 50), [], [("a", 0, 0, 100, 50)]), [], "the cuts do not free placements[0]"),
    (two_apart(8) | {"cuts": two_apart(8)["cuts"][::-1]}, [], "cut 1 misses the panels"),
])
def test_a_plan_that_cannot_be_expressed_leaves_no_file_and_stops_no_other(tmp_path, plan, flags, why):
    (tmp_path / "b.ptx").write_text("an earlier plan")
    done = export(tmp_path, [plan, two_apart(8) | {"id": "next"}], f"--labels={tmp_path}", f"--svg={tmp_path}", *flags)
    assert done.returncode == 1 and why in done.stderr
    assert {"b.svg", "next.ptx"} <= set(os.listdir(tmp_path)) and not (tmp_path / "b.ptx").exists()


def test_solve_goes_on_after_a_plan_that_gets_no_file(tmp_path):
    jobs = [job("long", board={"length": 400, "width": 30}), job("fits")]
    done = run("sawline", "solve", f"--ptx={tmp_path}", "--ptx-unit=in", "-", stdin=lines(jobs))
    assert (done.returncode, len(done.stdout.splitlines()), os.listdir(tmp_path)) == (1, 2, ["fits.ptx"])


def test_names_become_plain_ascii_and_orders_stay_apart(tmp_path):
    plan = two_apart(100) | {"id": "é" * 60}
    for placement, cutlist in zip(plan["placements"], ["hall", "rush"]):
        placement |= {"piece": 'Tür "große",\r\nCUTS Дверь', "cutlist": cutlist}
    assert export(tmp_path, [plan], "--ptx-unit=in").returncode == 0
    [path] = tmp_path.iterdir()
    file = ptx.File(path.read_bytes())
    assert file.records["HEADER"] == [["1.14", "e" * 25, "1", "0", "1"]]
    assert [one.code for one in file.freed] == [f"{order}: Tur 'grosse';  CUTS Dver'" for order in ("hall", "rush")]


TWINS = [("Дверь", "Полка"), ("木门", "木板"), ("Tür", "Tur"), ("a,b", "a;b"), ("x" * 60 + "1", "x" * 60 + "2"),
         ("木" * 40 + "1", "木" * 40 + "2"), ("/" * 30 + "1", "/" * 30 + "2")]


def test_no_two_files_jobs_or_parts_get_one_name(tmp_path):
    plans = [two_apart(100) | {"id": name} for names in TWINS for name in (*names, names[0])]
    for plan, names in zip(plans[::3], TWINS):
        for placement, name in zip(plan["placements"], names):
            placement["piece"] = name
    assert export(tmp_path, plans).returncode == 0
    assert len(os.listdir(tmp_path)) == len(plans) and max(map(len, os.listdir(os.fsencode(tmp_path)))) <= 50
    files = [ptx.File(path.read_bytes()) for path in tmp_path.iterdir()]
    assert len({file.records["JOBS"][0][1] for file in files}) == len(plans)
    assert all(len({one.code for one in file.freed}) == 2 for file in files)


def test_a_boards_second_plan_is_not_taken_for_a_second_board(tmp_path):
    export(tmp_path, [two_apart(100), two_apart(100) | {"attempt": 2}, two_apart(100)])
    assert {ptx.File(path.read_bytes()).records["JOBS"][0][1] for path in tmp_path.iterdir()} == {"b~1~2", "b~2"}


def test_a_name_in_another_script_has_its_own_code_in_every_file(tmp_path):
    plans = [plan_of((300, 50), [], [(name, 0, 0, 300, 50)], id=f"b{n}") for n, name in enumerate("门板门")]
    assert export(tmp_path, plans).returncode == 0
    first, second, third = (ptx.File((tmp_path / f"b{n}.ptx").read_bytes()).freed[0].code for n in range(3))
    assert first == third != second


def test_the_monitor_serves_the_file_or_says_why_not(start, watch):
    daemon = start("--time-limit-ms=0")
    plan = daemon.plan(job("fits"))
    daemon.plan(job("long", board={"length": 12000, "width": 30}))
    monitor = watch(daemon.endpoints["control"])
    assert_cuts_the_plan(ptx.File(monitor.get("plan.ptx?id=fits").text.encode()), plan)
    assert monitor.get("plan.ptx?id=fits&ptx-unit=in").text.startswith('HEADER,1.14,"fits",1,')
    assert monitor.get("plan.ptx?id=fits&ptx-unit=cm").status == 400
    refused = monitor.get("plan.ptx?id=long")
    assert refused.status == 422 and refused.text.startswith("PTX holds sizes up to")
