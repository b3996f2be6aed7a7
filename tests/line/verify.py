"""Follows a plan as a saw would, from nothing but the message and the job's pieces."""
from decimal import Decimal

import pytest


def exact(number):
    return round(Decimal(str(number)), 6)


def spans(rect):
    return tuple((exact(rect[axis + "1"]), exact(rect[axis + "2"])) for axis in "xy")


def panels_left(plan):
    kerf = exact(plan["saw"]["kerf"])
    table = {((0, exact(plan["board"]["length"])), (0, exact(plan["board"]["width"])))}
    for cut in plan["cuts"]:
        x, y = spans(cut["panel"])
        table.remove((x, y))
        at, (low, high) = exact(cut["at"]), x if cut["kind"] == "cross" else y
        for part in (low, at), (at + kerf, high):
            if part[0] < part[1]:
                table.add((part, y) if cut["kind"] == "cross" else (x, part))
    return table


def verify(job, plan):
    assert plan["id"] == job["id"]
    pieces = {piece.get("id", str(n)): piece for n, piece in enumerate(job["pieces"], 1)}
    table, value = panels_left(plan), 0
    for placed in plan["placements"]:
        piece = pieces[placed["piece"]]
        x, y, length, width = (exact(placed[key]) for key in ("x", "y", "length", "width"))
        size = (width, length) if placed["rotated"] else (length, width)
        assert size == (exact(piece["length"]), exact(piece["width"]))
        spot = (x, x + length), (y, y + width)
        table.remove(spot)
        for defect in plan["defects"]:
            apart = any(a[1] <= b[0] or b[1] <= a[0] for a, b in zip(spot, spans(defect)))
            assert apart or defect.get("class") in piece.get("allow", [])
        value += piece.get("value", piece["length"] * piece["width"])
    assert {spans(offcut) for offcut in plan.get("offcuts", [])} <= table
    assert plan["value"] == pytest.approx(value)
    assert plan["bound"] >= plan["value"]
    assert bool(plan["placements"]) != ("note" in plan)
