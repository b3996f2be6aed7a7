"""The line's unit, in plans, text, drawings, labels, PTX and reports."""
import csv
import json
from decimal import Decimal

import pytest

import ptx
from harness import board, hard_job, job, lines, run, solve

FORMATS = {"svg": "svg", "csv": "csv", "dxf": "dxf", "zpl": "zpl", "labels": "html"}


def plank(name="plank", **fields):
    """Two stiles fill it."""
    return job(name, **{"board": {"length": 45, "width": 3.5, "thickness": 0.75}, "defects": [], "saw": {"kerf": 0.125},
                        "pieces": [{"id": "stile", "length": 22.4375, "width": 3.5}], **fields})


def text_of(one, *flags):
    done = run("sawline", "solve", "--format=text", *flags, "-", stdin=lines([one]))
    assert done.returncode == 0, done.stderr
    return done.stdout


def files_of(folder, one, *flags):
    assert solve(lines([one]), *(f"--{name}={folder}" for name in FORMATS), *flags)[0] == 0
    return {name: (folder / f"{one['id']}.{end}").read_text("utf-8-sig") for name, end in FORMATS.items()}


def test_the_unit_is_in_the_status_the_report_and_each_plan(start):
    daemon = start("--unit=Inches")
    plan = daemon.plan(plank())
    assert daemon.status()["unit"] == daemon.ask({"op": "report"})["unit"] == plan["unit"] == "in"
    again = daemon.plan({**plan, "id": "again", "pieces": plank()["pieces"]})
    assert again["placements"] == plan["placements"] and "warnings" not in again

    daemon.ack(1, "rejected")
    assert daemon.ask({"op": "replan", "id": "plank"})["ok"]
    daemon.settle()
    assert [daemon.lookup("plank")["plan"][key] for key in ("attempt", "unit")] == [2, "in"]


def test_without_a_unit_nothing_names_one(start, tmp_path):
    daemon = start()
    assert "unit" not in daemon.plan(plank(unit="in"))
    assert daemon.status()["unit"] is daemon.ask({"op": "report"})["unit"] is None
    assert "unit" not in daemon.command("status", "--format=text").stdout
    assert daemon.command("report", "--format=csv").stdout.splitlines()[0].endswith(",report_time_zone")
    report = daemon.command("report", "--format=text").stdout
    assert "157.5000 in the boards" in report and "Volume" not in report
    files = files_of(tmp_path, plank())
    assert "22.4375 × 3.5<" in files["svg"] and "22.4375 × 3.5<" in files["labels"]
    assert "unit" not in files["csv"] + files["dxf"]


def test_a_recovered_job_has_the_unit(start, state):
    daemon = start(state, "--unit=mm")
    daemon.submit(hard_job("slow", time_limit_ms=600000))
    daemon.kill()
    start(state, "--unit=mm").stop()
    assert [plan["unit"] for plan in start(state).fetch_all()] == ["mm"]


def test_a_change_of_unit_waits_for_a_restart(start, config):
    daemon = start(config("[daemon]\nunit = mm\n"))
    config("[daemon]\nunit = in\n")
    daemon.reload()
    assert daemon.status()["reload"]["needs_restart"] == "unit"
    assert daemon.status()["unit"] == daemon.plan(job())["unit"] == "mm"


def test_a_unit_that_is_not_known_is_refused(tmp_path):
    done = run("sawlined", "--unit=yd", "--check-config")
    assert done.returncode == 2 and "must be mm, cm, m, in or ft" in done.stderr
    [plan] = solve(lines([plank()]))[1]
    done = run("sawline", "export", f"--svg={tmp_path}", "-", stdin=lines([{**plan, "unit": "<b>"}]))
    assert done.returncode != 0 and "unit" in done.stderr and not list(tmp_path.glob("*.svg"))


@pytest.mark.parametrize("unit, width, shown", [
    ("in", 22.4375, "22 7/16"), ("in", 0.5, "1/2"), ("in", 3.984375, "3 63/64"), ("in", 4, "4"), ("in", 2.3, "2.3"),
    ("in", 1.007812, "1.007812"), ("ft", 2.5, "2.5"), ("mm", 22.4375, "22.4375")])
def test_only_exact_inches_are_fractions(unit, width, shown):
    assert f": 45 x {shown} {unit}," in text_of(plank(board={"length": 45, "width": width}), f"--unit={unit}")


def test_drawings_and_labels_have_fractions_and_machines_get_decimals(tmp_path):
    files = files_of(tmp_path, plank(), "--unit=in")
    for words in "45 × 3 1/2 in", "kerf 1/8 in", "thickness 3/4 in", "22 7/16 × 3 1/2 in (2)", "cross 22 7/16 in":
        assert words in files["svg"]
    assert ">22 7/16 × 3 1/2 in<" in files["labels"] and "Thickness: 3/4 in" in files["labels"]
    assert "^FD22 7_2F16 _C3_97 3 1_2F2 in^FS" in files["zpl"]
    assert all("22.4375" not in files[name] for name in ("svg", "labels", "zpl"))
    [cut] = csv.DictReader(files["csv"].splitlines())
    assert (cut["fence"], list(cut.items())[-1]) == ("22.4375", ("unit", "in"))
    assert "\nunit: in\n" in files["dxf"] and "\n22.4375\n" in files["dxf"]


def test_an_arbor_before_the_edge_keeps_its_sign():
    gang = plank(board={"length": 45, "width": 3.5}, saw={"kerf": 0.125, "first_cut": "rip", "arbor": [1.25, 3.5]})
    assert "first pocket is at y = -1 3/8 in" in text_of(gang, "--unit=in")


def test_what_is_left_of_an_order_is_in_the_unit(start, lists):
    flag = lists.save(doors="id,length,width,thickness,quantity\nstile,22.4375,3.5,0.75,5\n")
    text = text_of(plank(pieces=None), "--unit=in", f"--cutlist={lists.path}/doors.csv")
    assert '3 x "stile", 22 7/16 x 3 1/2 x 3/4 in\n' in text and "total length of 3 1/2 in\n" in text

    daemon = start(flag, "--unit=in")
    status = daemon.command("status", "--format=text").stdout
    assert "\nunit: in\n" in status and "stile  22 7/16  3 1/2" in status
    assert json.loads(daemon.command("status").stdout)["orders"]["doors"]["pieces"][0]["length"] == 22.4375
    daemon.plan(plank(meta={"length": 1.5}))
    lookup = daemon.command("lookup", "--format=text", "plank").stdout
    assert "22 7/16" in lookup and "meta: length 1.5" in lookup


@pytest.mark.parametrize("unit, flags, is_in_inches, factor", [
    ("mm", [], "0", "1000"), ("cm", [], "0", "1000"), ("m", [], "0", "1000"), ("in", [], "1", "1"),
    ("ft", [], "1", "12"), ("in", ["--ptx-unit=mm"], "0", "25.4")])
def test_ptx_follows_the_plan_or_converts_it(tmp_path, unit, flags, is_in_inches, factor):
    scale = {"mm": 1000, "cm": 100}.get(unit, 1)
    sheet = job("b", board={"length": 4.25 * scale, "width": 1.5 * scale}, defects=[], saw={"kerf": 0.25 * scale},
                pieces=[{"length": 2 * scale, "width": 1.5 * scale}])
    assert solve(lines([sheet]), f"--unit={unit}", f"--ptx={tmp_path}", *flags)[0] == 0
    file = ptx.File((tmp_path / "b.ptx").read_bytes())
    assert file.records["HEADER"][0][2] == is_in_inches
    assert sorted(one[3:] for one in file.freed) == [
        tuple(Decimal(factor) * Decimal(size) for size in (x, 0, 2, 1.5)) for x in (0, 2.25)]


def test_ptx_measures_its_limit_in_the_unit(tmp_path):
    done = run("sawline", "solve", "--unit=m", f"--ptx={tmp_path}", "-", stdin=lines([plank()]))
    assert done.returncode == 1 and "this board has a side of 45 m" in done.stderr


@pytest.mark.parametrize("unit, length, width, thickness", [
    ("mm", 4000, 500, 25), ("cm", 400, 50, 2.5), ("m", 4, 0.5, 0.025), ("in", 96, 18, 1.5), ("ft", 8, 1.5, 0.125)])
def test_a_report_has_areas_and_the_volumes_that_are_known(start, watch, unit, length, width, thickness):
    area, volume, area_key, volume_key, said = (
        (12, 18, "ft2", "board_feet", ["24.0 square feet in", "18.0 board feet in the boards, and 9.0", "without 12.0"])
        if unit in ("in", "ft") else
        (2, 0.05, "m2", "m3", ["4.00 square metres in", "0.050 cubic metres in the boards, and 0.025", "without 2.00"]))
    daemon = start(f"--unit={unit}")
    half = [{"length": length / 2, "width": width, "quantity": 1}]
    daemon.plan(board("bare", board={"length": length, "width": width}, pieces=half))
    assert "not known, since no board had a thickness" in daemon.command("report", "--format=text").stdout
    daemon.plan(board("oak", board={"length": length, "width": width, "material": "oak", "thickness": thickness},
                      pieces=half))
    text = daemon.command("report", "--format=text").stdout
    assert all(words in text for words in said), text
    assert f"oak, {'1 1/2' if unit == 'in' else thickness} {unit} " in text

    by_material = daemon.command("report", "--format=csv", "--by=material").stdout
    headings, bare, oak = csv.reader(by_material.splitlines())
    assert headings[-6:] == ["report_time_zone", "unit", f"boards_{area_key}", f"pieces_{area_key}",
                             f"boards_{volume_key}", f"pieces_{volume_key}"]
    assert [oak[-5], *map(float, oak[-4:])] == [unit, area, area / 2, volume, volume / 2]
    assert bare[-5:] == [*oak[-5:-2], "", ""]
    headings, saw = csv.reader(watch(daemon.endpoints["control"]).get("report.csv?by=station").text.splitlines())
    assert (headings[-1], float(saw[-1])) == (f"pieces_{area_key}", area)


INCHES = "id,Length (in),Width (in),quantity\ndoor,24,2.5,3\n"
BARE = "id,length,width,quantity\ndoor,24,2.5,3\n"


def metric(name):
    return board(name, board={"length": 2000, "width": 200})


def sizes(plan):
    return [(piece["length"], piece["width"]) for piece in plan["pieces"]]


@pytest.mark.parametrize("text, settings, expected", [
    (INCHES, {}, (609.6, 63.5)), (BARE, {}, (24, 2.5)), (BARE, {"bare-unit": "cm"}, (240, 25)),
    (BARE, {"unit": "in"}, (609.6, 63.5)), (INCHES, {"unit": "cm"}, (609.6, 63.5))])
def test_the_daemon_and_solve_convert_a_list_to_the_lines_unit(start, lists, text, settings, expected):
    daemon = start(lists.save(), "--unit=mm")
    assert daemon.ask({"op": "put_cutlist", "cutlist": "doors", "content": text, "settings": settings})["ok"]
    _, plans = solve(lines([metric("a")]), f"--cutlist={lists.path}/doors.csv", "--unit=mm", quietly=False)
    for plan in daemon.plan(metric("a")), plans[0]:
        assert sizes(plan) == [expected] and len(plan["placements"]) == 3 and "warnings" not in plan


def test_without_a_unit_a_plan_warns_of_a_list_that_does_not_suit_its_board(start, lists):
    daemon = start(lists.save(doors=INCHES))
    _, plans = solve(lines([metric("a")]), f"--cutlist={lists.path}/doors.csv")
    for plan in daemon.plan(metric("a")), plans[0]:
        assert plan["warnings"] == ['cut list doors has the unit "in", which does not suit this board; '
                                    "set unit to that of the boards, so that it is converted"]
    assert "warnings" not in daemon.plan(board("b", board={"length": 96, "width": 8}))


def test_a_unit_that_is_set_in_mid_order_converts_the_lists_that_need_it(start, state, lists):
    flags = state, lists.save(doors=INCHES, lids="id,length,width,quantity\nlid,1500,200,2\n")
    daemon = start(*flags)
    for name in "doors", "lids":
        daemon.plan({**metric(name), "cutlist": name})
    daemon.stop()
    daemon = start(*flags, "--unit=mm")
    assert [(row["length"], row["left"]) for name in ("doors", "lids") for row in daemon.order(name)["pieces"]] == [
        (609.6, 3), (1500, 1)]
    daemon.stop()
    assert [line.split()[4] for line in daemon.log.read_text().splitlines() if "start again" in line] == ["doors:"]


def test_a_list_that_could_not_be_converted_is_not_cut(start, state, lists):
    flags = state, lists.save(doors=INCHES)
    start(*flags).stop()
    lists.save(doors=INCHES.replace("24", "#REF!"))
    daemon = start(*flags, "--unit=mm")
    assert '"doors" still has the unit "in"' in daemon.submit(metric("a"))["error"]["message"]
    assert daemon.ask({"op": "put_cutlist", "cutlist": "doors", "content": INCHES, "replace": True})["ok"]
    assert sizes(daemon.plan(metric("a"))) == [(609.6, 63.5)]
