"""Orders with variable parts and stacks."""
import random

import pytest

from harness import board, eventually, hard_job

BLOCKS = "id,length,width,quantity,max_length\nblock,150,100,{},{}\n"

# A board holds one of these, and the earlier ones are worth more.
PANES = "id,length,width,quantity,value,stack\n" + "".join(
    f"{name},200,100,1,{9 - n},rack\n" for n, name in enumerate("abcd"))


def plank(name, length):
    return board(name, board={"length": length, "width": 100})


def progress(daemon):
    row, = daemon.order("order")["pieces"]
    return tuple(row.get(key) for key in ("counts", "ordered", "reserved", "cut", "left"))


def leaving(*plans):
    return [placed["piece"] for plan in plans for placed in plan["placements"]]


def test_a_total_is_reserved_confirmed_and_returned_across_crashes(start, state, lists):
    flags = state, lists.save(order=BLOCKS.format(500.5, 200))
    daemon = start(*flags)
    plans = [daemon.plan(plank(n, 150)) for n in range(5)]
    assert [plan["pieces"][0]["quantity"] for plan in plans] == [3, 2, 2, 1, 0]
    assert progress(daemon) == ("length", 500.5, 600, 0, 0) and daemon.order("order")["complete"]
    daemon.ack(1), daemon.ack(2, "rejected")
    daemon.kill()
    daemon = start(*flags)
    assert progress(daemon) == ("length", 500.5, 300, 150, 50.5)
    daemon.ask({"op": "settle", "station": "saw-1", "seq": 3, "result": "rejected"})
    daemon.ask({"op": "settle", "station": "saw-1", "seq": 4, "result": "cut"})
    daemon.stop()
    (lists.path / "order.csv").write_text("broken")
    daemon = start(*flags)
    assert progress(daemon) == ("length", 500.5, 0, 300, 200.5)
    assert daemon.plan(plank("more", 150))["pieces"][0]["max_length"] == 200
    assert "length" in daemon.command("status", "--format=text").stdout.split("block")[1].splitlines()[0]
    assert daemon.command("restart-order", "order").returncode == 0
    assert progress(daemon) == ("length", 500.5, 0, 0, 500.5)


def test_a_total_counts_the_size_as_cut(start, lists):
    daemon = start(lists.save(order=BLOCKS.format(500, 200)))
    daemon.plan(plank("a", 172.25)), daemon.plan(plank("b", 230))
    assert progress(daemon) == ("length", 500, 372.25, 0, 127.75)


def test_the_status_says_what_each_row_counts(start, lists):
    daemon = start(lists.save(order=BLOCKS.format("", 200) + "door,300,100,2,\n"))
    daemon.plan(plank("a", 150))
    assert [(row["counts"], row["ordered"], row["reserved"]) for row in daemon.order("order")["pieces"]] == [
        ("length", None, 150), ("pieces", 2, 0)]


def test_a_row_that_changes_its_kind_keeps_no_progress_in_the_wrong_unit(start, state, lists):
    def edit(text, expected):
        lists.save(order=text)
        daemon.reload()
        eventually(lambda: progress(daemon)[:2] == expected[:2])
        assert progress(daemon) == expected

    flags = state, lists.save(order=BLOCKS.format(5, ""))
    daemon = start(*flags)
    daemon.plan(plank("fixed", 150))
    edit(BLOCKS.format(900, 200), ("length", 900, 0, 0, 900))
    daemon.plan(plank("variable", 150))
    daemon.ack(1)
    edit(BLOCKS.format(800, 300), ("length", 800, 150, 0, 650))
    daemon.kill()
    daemon = start(*flags)
    edit(BLOCKS.format(700, 300).replace("max_length", "max_width"), ("width", 700, 0, 0, 700))
    edit(BLOCKS.format(5, ""), (None, 5, 0, 1, 4))


def test_one_saw_gets_each_stack_in_order_with_mixed_limits_and_crashes(start, state, lists):
    dice = random.Random(3)
    rows = [(f"p{n}", dice.randrange(40, 120), dice.randrange(25, 70), dice.randint(1, 3), dice.choice("xyz"))
            for n in range(24)]
    text = "id,length,width,quantity,stack\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
    flags = state, lists.save(order=text), "--workers=3"
    for shift in range(3):
        daemon = start(*flags)
        for n in range(50 if shift == 2 else 5):
            assert daemon.submit(board(f"{shift}-{n}", time_limit_ms=dice.choice([0, 0, 20, 200])))["ok"]
        if shift < 2:
            daemon.kill()
    daemon.settle()
    made = []
    for plan in daemon.fetch_all():
        assert [piece["quantity"] for piece in plan["pieces"]] == [row[3] - made.count(row[0]) for row in rows]
        made += leaving(plan)
    for stack in "xyz":
        due = [name for name, _, _, count, its_stack in rows if its_stack == stack for _ in range(count)]
        assert [name for name in made if name in due] == due


@pytest.mark.parametrize("by", ["ack", "settle"])
def test_rejected_pieces_come_next_with_a_warning_if_they_were_overtaken(start, lists, by):
    def reject(seq):
        assert daemon.ask({"op": by, "station": "saw-1", "seq": seq, "result": "rejected"})["ok"]

    daemon = start(lists.save(order=PANES))
    assert leaving(*(daemon.plan(board(n)) for n in range(3))) == ["a", "b", "c"]
    reject(3)
    assert leaving(daemon.plan(board("again"))) == ["c"]
    reject(1), reject(1)
    assert leaving(*(daemon.plan(board(n)) for n in range(3, 6))) == ["a", "d"]
    daemon.stop()
    warning, = (line for line in daemon.log.read_text().splitlines() if "out of order" in line)
    assert "stack rack is out of order, since a was rejected and b is already planned" in warning


def test_rejecting_all_open_plans_at_once_keeps_the_order(start, lists):
    daemon = start(lists.save(order=PANES))
    daemon.plan(board(1)), daemon.plan(board(2))
    daemon.ask({"op": "settle", "station": "saw-1", "all": True, "result": "rejected"})
    assert leaving(*(daemon.plan(board(n)) for n in "wxyz")) == list("abcd")
    daemon.stop()
    assert "out of order" not in daemon.log.read_text()


def slow_sheet(lists):
    """A job whose search goes on, and the flag for its list, which has a stack of a and b."""
    sheet = hard_job("sheet", time_limit_ms=600000)
    fill = "".join(f"f{n},{piece['length']},{piece['width']},,1,\n" for n, piece in enumerate(sheet.pop("pieces")))
    return sheet, lists.save(
        order="id,length,width,quantity,value,stack\na,200,100,1,9000,s\nb,200,100,1,8000,s\n" + fill)


def test_a_stack_stays_in_order_when_a_second_list_comes_during_a_search(start, lists):
    sheet, flag = slow_sheet(lists)
    daemon = start(flag, "--workers=3")
    daemon.submit(sheet)
    lists.save(second="length,width,quantity\n9000,9000,1\n")
    eventually(lambda: "second" in daemon.status()["orders"])
    daemon.plan(board("ends the search", time_limit_ms=1000))
    assert [name for name in leaving(*daemon.fetch_all()) if name in ("a", "b")] == ["a", "b"]


def test_a_search_starts_again_if_pieces_of_its_stack_come_back(start, lists):
    sheet, flag = slow_sheet(lists)
    daemon = start(flag)
    assert leaving(daemon.plan(board("first"))) == ["a"]
    daemon.submit(sheet)
    eventually(lambda: daemon.status()["queue"]["solving"] == 1)
    daemon.ack(1, "rejected")
    daemon.plan(board("ends the search", time_limit_ms=100))
    assert sorted(name for name in leaving(daemon.fetch_all()[1]) if name in ("a", "b")) == ["a", "b"]
    assert [name for name in leaving(*daemon.fetch_all()[1:]) if name in ("a", "b")] == ["a", "b"]


def test_two_saws_are_dealt_a_stack_in_the_order_of_planning(start, lists):
    daemon = start(lists.save(order=PANES), "--station=left", "--station=right")
    for n, saw in enumerate(["left", "right", "right", "left"]):
        daemon.plan(board(n, station=saw))
    assert [leaving(*daemon.fetch_all(saw)) for saw in ("left", "right")] == [["a", "d"], ["b", "c"]]
