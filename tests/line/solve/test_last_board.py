"""A board that holds all that an order lacks is used as little as possible."""
import pytest

from harness import board, lines, solve
from verify import verify

PIECES = [{"id": "door", "length": 60, "width": 50, "quantity": 3, "rotate": True},
          {"id": "shelf", "length": 30, "width": 25, "quantity": 4, "rotate": True}]


def last_plan(tmp_path, **fields):
    order = tmp_path / "order.csv"
    order.write_text("id,length,width,quantity,rotate\n" + "".join(
        "{id},{length},{width},{quantity},yes\n".format(**piece) for piece in PIECES))
    job = board("last", board={"length": 1000, "width": 100}, **fields)
    plan = solve(lines([job]), f"--cutlist={order}", "--work-limit=200000000")[1][0]
    verify(job, plan, pieces=PIECES)
    assert len(plan["placements"]) == 7 and plan["status"] == "optimal"
    return plan, max(placed["x"] + placed["length"] for placed in plan["placements"])


@pytest.mark.parametrize("saw", [{}, {"max_stages": 3}, {"max_stages": 4, "first_cut": "cross"}])
def test_the_pieces_take_the_least_length_and_the_rest_is_one_offcut(tmp_path, saw):
    plan, length = last_plan(tmp_path, saw={**saw, "min_offcut": {"length": 20, "width": 20}})
    assert length == 120
    assert plan["offcuts"] == [{"x1": 120, "y1": 0, "x2": 1000, "y2": 100}]


def test_the_end_stays_whole_where_no_offcuts_are_listed(tmp_path):
    plan, length = last_plan(tmp_path, defects=[{"x1": 0, "y1": 0, "x2": 7, "y2": 100}])
    assert length == 127
    assert not any(cut["kind"] == "rip" and cut["panel"]["x2"] > length for cut in plan["cuts"])
