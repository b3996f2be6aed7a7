"""Stacks, variable parts and faces in cut lists."""
import json

import pytest

from harness import board, lines, run, solve

KINDS = "stack", "max_length", "max_width", "allow_one_face"


@pytest.fixture
def save(tmp_path):
    def save_one(text):
        (tmp_path / "list.csv").write_text(text)
        return str(tmp_path / "list.csv")
    return save_one


def read(path):
    done = run("sawline", "cutlist", path)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def kinds(report):
    return [{key: piece[key] for key in KINDS if key in piece} for piece in report["pieces"]]


@pytest.mark.parametrize("heading, cell, expected", [
    *((name, "7", {"stack": "7"}) for name in ("stack", "Stack No.", "stack_id", "Stapel", "pile", "pilha")),
    *((name, "400 mm", {"max_length": 400}) for name in (
        "max_length", "Max. Length (mm)", "maxLength", "L max", "Maximallänge", "longueur maxi", "largo máximo")),
    *((name, "80.5", {"max_width": 80.5}) for name in ("max_width", "Breite max", "largura máxima")),
    *((name, "knot|stain", {"allow_one_face": ["knot", "stain"]}) for name in (
        "allow_one_face", "Allowed on one side", "einseitig erlaubt", "autorisé sur une face", "permitido una cara")),
    ("max length", "100", {}),
    ("face", "oak", {}),
])
def test_headings(save, heading, cell, expected):
    report = read(save(f"id,length,width,quantity,{heading}\na,100,50,900,{cell}\n"))
    assert kinds(report) == [expected] and report["warnings"] == []


@pytest.mark.parametrize("text, reason", [
    ("length,width,stack\n100,50,A\n", "need a quantity"),
    ("length,width,quantity,stack\n100,50,,A\n", "need a quantity"),
    ("length,width,quantity,stack\n100,50,4,yes\n", "only yes and no"),
    ("length,width,quantity,stack\n100,50,4," + "A" * 300 + "\n", "over 256 bytes"),
    ("length,width,quantity,stack,pile\n100,50,4,A,B\n", "same meaning"),
    ("length,width,quantity,stack height\n100,50,4,900\n", "thickness"),
    ("length,width,quantity,max length\n100,50,4,2440\n", "is a count"),
    ("length,width,quantity,max length\n100,50,400 pcs,2440\n", "is a count"),
    ("length,width,max length\n100,50,any\n", "not a number"),
    ("length,width,max length\n100,50,99\n", "not from 100"),
    ("length,width,max length\n100,50,2000000\n", "not from 100"),
    ("length (mm),width (mm),max length (in)\n100,50,120\n", "other sizes are in mm"),
    ("length,width,max length,max width\n100,50,2440,1220\n", "only one side"),
])
def test_a_column_with_another_meaning_is_ignored_with_a_warning(save, text, reason):
    report = read(save(text))
    assert kinds(report) == [{}] and report["totals"] == {}
    assert any(reason in warning["message"] for warning in report["warnings"]), report["warnings"]


def test_a_least_length_is_the_length_only_for_want_of_one(save):
    assert read(save("min length,max length,width\n100,400,50\n"))["pieces"][0]["length"] == 100
    assert read(save("min length,max length,width,l\n100,400,50,120\n"))["pieces"][0]["length"] == 120


def test_the_report_shows_each_kind_and_keeps_the_rows_in_order(save):
    path = save("id,length,width,quantity,stack,max_length,allow_one_face\n"
                "z,100,50,2,s1,,knot\na,100,50,1200.5 mm,s1,400,\n")
    report = read(path)
    assert [(piece["id"], piece["quantity"]) for piece in report["pieces"]] == [("z", 2), ("a", 4)]
    assert report["totals"] == {"a": 1200.5}
    text = run("sawline", "cutlist", "--format=text", path).stdout
    for words in "1200.5", "(length up to 400, ordered by total length)", "(allows on one face knot)", "(stack s1)":
        assert words in text


def test_a_total_out_of_range_is_refused(save):
    done = run("sawline", "cutlist", save("length,width,quantity,max_length\n100,50,2000000000000,400\n"))
    assert done.returncode == 1 and 'row 2, column "quantity": must be from 0' in done.stderr


@pytest.mark.parametrize("row, size, along", [
    ("block,30,50,1000.5,70,,no", {"length": 200, "width": 100}, "length"),
    ("block,50,30,1000.5,,70,no", {"length": 200, "width": 100}, "width"),
    ("block,30,20,1000.5,70,,yes", {"length": 20, "width": 200}, "width"),
])
def test_solve_fills_a_total_and_passes_it_by_less_than_a_piece(save, row, size, along):
    path = save(f"id,length,width,quantity,max_length,max_width,rotate\n{row}\n")
    _, plans = solve(lines(board(n, board=size) for n in range(12)), f"--cutlist={path}")
    left = 1000.5
    for plan in plans:
        assert plan["pieces"][0]["quantity"] == max(-(-left // 70), 0)
        left -= sum(placed[along] for placed in plan["placements"])
    assert -70 < left <= 0


def test_a_variable_part_is_priced_by_the_area_that_is_left(save):
    def price_of_door(row):
        path = save(f"id,length,width,quantity,max_length\ndoor,200,100,9,\n{row}\n")
        return [plan["pieces"][0]["value"] for plan in solve(lines(map(board, "abc")), f"--cutlist={path}")[1]]

    # The other row is too wide for these boards, so only the doors move on.
    prices = price_of_door("block,100,150,1200,600")
    assert prices == price_of_door("block,100,150,12,") and prices != price_of_door("block,100,150,2,")


def test_a_stack_waits_for_a_total_that_the_board_may_not_finish(save):
    path = save("id,length,width,quantity,max_length,stack\nblock,30,50,100,70,s\nlid,40,50,1,,s\nfree,40,50,1,,t\n")
    _, plans = solve(lines(map(board, "abcde")), f"--cutlist={path}")
    assert [piece["quantity"] for piece in plans[0]["pieces"]] == [2, 0, 1]
    made = [placed for plan in plans for placed in plan["placements"] if placed["piece"] != "free"]
    assert made[-1]["piece"] == "lid" and sum(placed["length"] for placed in made[:-1]) >= 100


def test_replay_stops_at_the_total(save):
    path = save("id,length,width,quantity,max_length\nblock,150,100,500,200\n")
    done = run("sawline", "replay", f"--cutlist={path}", "-",
               stdin=lines(board(n, board={"length": 150, "width": 100}) for n in range(9)))
    assert json.loads(done.stdout)["replay"]["made"] == {"block": 4}
