"""An order from its first board to its last, at a saw that has both a screen and a folder of PTX files."""
import random
import subprocess
from collections import Counter
from decimal import Decimal

import ptx
from harness import BIN, PATIENCE_S, board, eventually
from verify import verify

SETTINGS = "[station a]\nkerf = 2\nmax_stages = 4\nshave_before_piece = false\n"


def planks():
    dice = random.Random(7)
    for number in range(30):
        length, width = dice.randrange(1500, 3000), dice.randrange(90, 160)
        spots = [(dice.randrange(length - 40), dice.randrange(width - 20)) for _ in range(4)]
        yield board(f"plank-{number}", board={"length": length, "width": width},
                    defects=[{"x1": x, "y1": y, "x2": x + 40, "y2": y + 20} for x, y in spots])


class Shift:
    """Counts the good pieces as the saw makes them: from its files alone."""

    def __init__(self, daemon, page, folder):
        self.daemon, self.page, self.folder, self.made = daemon, page, folder, Counter()

    def take_file(self, plan):
        """Returns the pieces that it frees, none of which may lie on a defect."""
        self.page.shows(".board", f"No. {plan['seq']}", plan["id"])
        if not plan["placements"]:
            return []
        eventually(lambda: list(self.folder.glob("*.ptx")))
        [path] = self.folder.glob("*.ptx")
        pieces = [one for one in ptx.File(path.read_bytes()).freed if one.code]
        path.unlink()
        assert not any(one.x < defect["x2"] and defect["x1"] < one.x + one.length and
                       one.y < defect["y2"] and defect["y1"] < one.y + one.width
                       for one in pieces for defect in plan["defects"])
        return pieces

    def reject(self, plan):
        """For a knot in the first piece. Returns the new plan."""
        self.page.press("reject")
        self.page.answer("Defect that the scan missed")
        self.point_at(".marking", plan, self.take_file(plan)[0])
        self.page.answer("replan")
        self.page.shows("#news", "has joined")
        self.daemon.settle()
        second = self.daemon.lookup(plan["id"])["plan"]
        assert len(second["defects"]) == len(plan["defects"]) + 1
        return second

    def point_at(self, picture, plan, piece):
        self.page.point_at(picture, float((piece.x + piece.length / 2) / Decimal(plan["board"]["length"])),
                           float((piece.y + piece.width / 2) / Decimal(plan["board"]["width"])))

    def cut(self, plan, spoils_one=False):
        pieces = self.take_file(plan)
        if spoils_one:
            self.page.press("show-pieces")
            self.point_at(".close-up", plan, pieces.pop())
            self.page.press("spoil")
        assert self.page.fits()
        self.page.press("done")
        eventually(lambda: self.page.each("dialog[open]") or self.daemon.lookup(plan["id"])["result"])
        if self.page.each("dialog[open]"):
            self.page.answer("done")
        self.page.shows("#news", f"Board no. {plan['seq']} is done")
        self.made.update(piece.code for piece in pieces)


def work(daemon, page, folder, scans, rows):
    """The second board is rejected and planned again, and a piece of the third is spoilt."""
    folder.mkdir()
    station = subprocess.Popen([BIN / "sawline", "station", f"--control={daemon.endpoints['control']}",
                                f"--publish={daemon.endpoints['publish']}", f"--ptx={folder}", "a"],
                               stdout=subprocess.DEVNULL)
    shift = Shift(daemon, page, folder)
    try:
        page.log_in("saw-a")
        for number, scan in enumerate(scans):
            plan = daemon.plan(scan)
            verify(scan, plan, station={"kerf": 2, "max_stages": 4, "shave_before_piece": False}, pieces=plan["pieces"])
            shift.cut(shift.reject(plan) if number == 1 else plan, spoils_one=number == 2)
            if daemon.order("oak")["complete"]:
                break
    finally:
        station.terminate()
        station.wait(PATIENCE_S)
    assert shift.made == rows
    assert {row["id"]: (row["cut"], row["reserved"]) for row in daemon.order("oak")["pieces"]} == {
        name: (count, 0) for name, count in rows.items()}
    total = daemon.ask({"op": "report"})["total"]
    assert total["pieces"]["made"] == sum(rows.values())
    assert total["pieces"]["spoilt"] == total["boards"]["rejected"] == 1
    page.assert_text_stayed_text()
    return total


def test_the_order_comes_out_exact_despite_a_rejection_and_a_spoilt_piece(start, state, config, lists, visit, users,
                                                                          tmp_path):
    order = "id,length,width,quantity\nstile,700,56,10\nrail,410,56,12\nslat,366,24,20\n"
    daemon = start(state, config(SETTINGS), lists.save(oak=order))
    work(daemon, visit(daemon, users), tmp_path / "saw", planks(), {"stile": 10, "rail": 12, "slat": 20})
