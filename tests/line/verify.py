"""Checks a plan against the job as it was sent, by the rules of docs/protocol.md.

It shares no code with the solver, and does not trust the board, defects or saw that the plan echoes. Lengths are held
as whole millionths, so they compare exactly.

To add a rule, write a function under `@rule` that yields a sentence for each fault, and add a plan that breaks it to
solve/test_verify.py.
"""
import math
from collections import Counter, defaultdict, namedtuple
from decimal import Decimal
from itertools import accumulate

SIDES = "left", "right", "bottom", "top"
AXES = {"cross": 0, "rip": 1}
UNIT = 10 ** 6

# A size is (x, y), as are a saw's kerfs, and a rectangle is ((x1, x2), (y1, y2)).
Defect = namedtuple("Defect", "rect class_name face")
Piece = namedtuple("Piece", "size value quantity rotate allow max_size allow_one_face stack")
Saw = namedtuple("Saw", "kerfs trim max_stages first_cut cut_through_defects min_offcut defect_margin min_waste "
                        "stages arbor shave_before_piece")
Stage = namedtuple("Stage", "min_strip max_strip max_cuts", defaults=(0, math.inf, math.inf))
Placement = namedtuple("Placement", "piece rect rotated good_face")
Cut = namedtuple("Cut", "axis at stage panel")

RULES = {}


def verify(job, plan, *, station=None, pieces=None):
    """Fails the test if the plan breaks any rule.

    `station` is the rules of the saw that got the job, written like a job's `saw`. `pieces` is the cut list as it stood
    for a job that has no pieces of its own. One of them with no `value` takes the price that the order gave it.
    """
    found = faults(job, plan, station=station, pieces=pieces)
    assert not found, "\n".join(f"{name}: {fault}" for name, fault in found.items())


def faults(job, plan, *, station=None, pieces=None):
    """The first fault against each rule that is broken, by the rule's name."""
    case = Case(job, plan, station, pieces)
    return {name: fault for name, check in RULES.items() if (fault := next(check(case), None))}


def exact(number):
    return number * UNIT if isinstance(number, int) else round(Decimal(str(number)) * UNIT)


def without_nils(fields):
    return {key: value for key, value in (fields or {}).items() if value is not None}


def read_id(name):
    return name if isinstance(name, str) else str(int(name))


def read_size(fields):
    return exact(fields["length"]), exact(fields["width"])


def read_rect(fields):
    return tuple((exact(fields[axis + "1"]), exact(fields[axis + "2"])) for axis in "xy")


def read_defect(fields):
    """With its corners in order."""
    return Defect(tuple(tuple(sorted(span)) for span in read_rect(fields)), fields.get("class"), fields.get("face"))


def clipped(defect, board, margin):
    """As a plan echoes it."""
    return defect._replace(rect=tuple(tuple(min(max(end, -margin), side + margin) for end in span)
                                      for span, side in zip(defect.rect, board)))


def read_pieces(listed, prices):
    pieces = {}
    for position, fields in enumerate(map(without_nils, listed), 1):
        name, size = read_id(fields.get("id", position)), read_size(fields)
        value = fields.get("value", prices.get(name, math.prod(size) / UNIT ** 2))
        max_size = tuple(exact(fields.get("max_" + side, fields[side])) for side in ("length", "width"))
        pieces[name] = Piece(size, value, fields.get("quantity", math.inf), fields.get("rotate", False),
                             set(fields.get("allow", [])), max_size, set(fields.get("allow_one_face", [])),
                             fields.get("stack"))
    return pieces


def read_stage(fields):
    return Stage(**{key: limit if key == "max_cuts" else exact(limit)
                    for key, limit in without_nils(fields).items() if key in Stage._fields})


def read_saw(fields):
    trim = fields.get("trim", 0)
    sides = without_nils(trim) if isinstance(trim, dict) else dict.fromkeys(SIDES, trim)
    kerfs = tuple(exact(fields.get(kind + "_kerf", fields.get("kerf", 0))) for kind in AXES)
    return Saw(kerfs, {side: exact(sides.get(side, 0)) for side in SIDES},
               fields.get("max_stages", math.inf), fields.get("first_cut", "any"),
               fields.get("cut_through_defects", True),
               read_size(fields["min_offcut"]) if "min_offcut" in fields else None,
               exact(fields.get("defect_margin", 0)), exact(fields.get("min_waste", 0)),
               dict(enumerate(map(read_stage, fields.get("stages", [])), 1)),
               [exact(width) for width in fields.get("arbor", [])], fields.get("shave_before_piece", True))


def read_placement(fields):
    corner = exact(fields["x"]), exact(fields["y"])
    rect = tuple((low, low + side) for low, side in zip(corner, read_size(fields)))
    return Placement(fields["piece"], rect, fields["rotated"], fields.get("good_face"))


def size_of(rect):
    return tuple(high - low for low, high in rect)


def with_span(rect, axis, span):
    return (span, rect[1]) if axis == 0 else (rect[0], span)


def overlap(one, other):
    """Touching does not count, but a line that runs through the inside of a rectangle does."""
    return all(a[0] < b[1] and b[0] < a[1] for a, b in zip(one, other))


def show(rect):
    return " by ".join(f"{low / UNIT}..{high / UNIT}" for low, high in rect)


class Case:
    """A job, its plan, and the panels that a saw is left with when it has followed the plan."""

    def __init__(self, job, plan, station, pieces):
        self.job, self.plan, self.from_cutlist = without_nils(job), plan, pieces is not None
        assert self.from_cutlist != ("pieces" in self.job), "Pass `pieces` if, and only if, the job has none."
        self.board = read_size(job["board"])
        self.defects = [read_defect(fields) for fields in job["defects"]]
        self.saw = read_saw(without_nils(station) | without_nils(job.get("saw")))
        if self.from_cutlist:
            self.pieces = read_pieces(pieces, {piece["id"]: piece["value"] for piece in plan.get("pieces", [])})
        else:
            self.pieces = read_pieces(job["pieces"], {})
        trim = self.saw.trim
        self.inside_trim = (trim["left"], self.board[0] - trim["right"]), (trim["bottom"], self.board[1] - trim["top"])

        self.placements = [read_placement(fields) for fields in plan["placements"]]
        self.offcuts = [read_rect(fields) for fields in plan.get("offcuts", [])]
        self.cuts = [Cut(AXES[fields["kind"]], exact(fields["at"]), fields["stage"], read_rect(fields["panel"]))
                     for fields in plan["cuts"]]
        self.follow_cuts()

    def follow_cuts(self):
        self.panels = {((0, self.board[0]), (0, self.board[1]))}
        self.made_by, self.cut_of, self.impossible_cuts = {}, {}, []
        for cut in self.cuts:
            (low, high), kerf = cut.panel[cut.axis], self.saw.kerfs[cut.axis]
            if cut.panel not in self.panels or not low - kerf < cut.at < high:
                self.impossible_cuts.append(cut)
                continue
            self.panels.remove(cut.panel)
            self.cut_of[cut.panel] = cut
            for span in (low, cut.at), (cut.at + kerf, high):
                if span[0] < span[1]:
                    part = with_span(cut.panel, cut.axis, span)
                    self.panels.add(part)
                    self.made_by[part] = cut

    def placed_pieces(self):
        """Each placement with its piece. The rule `sizes` reports those that have none."""
        return ((placed, self.pieces[placed.piece]) for placed in self.placements if placed.piece in self.pieces)

    def defects_in(self, rect):
        margin = self.saw.defect_margin
        reach = tuple((low - margin, high + margin) for low, high in rect)
        return [defect for defect in self.defects if overlap(reach, defect.rect)]

    def holders(self, rects):
        """Those panels, and all that they were cut from."""
        found = set(rects)
        for part, cut in reversed(self.made_by.items()):
            if part in found:
                found.add(cut.panel)
        return found

    def depth_first(self):
        """Every panel that there has been, in the order in which the saw is done with them."""
        parts = defaultdict(list)
        for part, cut in self.made_by.items():
            parts[cut.panel].append(part)
        waiting = [((0, self.board[0]), (0, self.board[1]))]
        while waiting:
            panel = waiting.pop()
            waiting.extend(sorted(parts[panel], reverse=True))
            yield panel


def rule(check):
    RULES[check.__name__] = check
    return check


@rule
def echo(case):
    job, plan = case.job, case.plan
    pairs = {"id": (plan["id"], read_id(job["id"])),
             "board": (read_size(plan["board"]), case.board),
             "defects": ([Defect(read_rect(one), one.get("class"), one.get("face")) for one in plan["defects"]],
                         [clipped(one, case.board, case.saw.defect_margin) for one in case.defects]),
             "saw": (read_saw(without_nils(plan["saw"])), case.saw),
             "meta": (plan.get("meta"), job.get("meta"))}
    if case.from_cutlist or "pieces" in plan:
        pairs["pieces"] = read_pieces(plan.get("pieces", []), {}), case.pieces
    if "station" in job and "station" in plan:
        pairs["station"] = plan["station"], job["station"]
    for field, (echoed, sent) in pairs.items():
        if echoed != sent:
            yield f"The plan has {field} {echoed}, but the job has {sent}."


@rule
def guillotine(case):
    """With the job's own board and kerf, so this also holds the pieces on the board and a blade apart."""
    for cut in case.impossible_cuts:
        yield f"The cut at {cut.at / UNIT} misses its panel {show(cut.panel)}, or there is no such panel."
    for rect, count in Counter([placed.rect for placed in case.placements] + case.offcuts).items():
        if rect not in case.panels:
            yield f"The cuts leave no panel {show(rect)}."
        if count > 1:
            yield f"The panel {show(rect)} is used {count} times."


@rule
def sizes(case):
    for placed in case.placements:
        if placed.piece not in case.pieces:
            yield f"The job has no piece {placed.piece!r}."
    for placed, piece in case.placed_pieces():
        size = size_of(placed.rect)[::-1 if placed.rotated else 1]
        if not all(least <= side <= most for least, side, most in zip(piece.size, size, piece.max_size)):
            yield f"{show(placed.rect)} is not the size of {placed.piece!r}."


@rule
def turning(case):
    for placed, piece in case.placed_pieces():
        if placed.rotated and not piece.rotate:
            yield f"{placed.piece!r} may not be turned."


@rule
def quantities(case):
    counts = Counter(placed.piece for placed in case.placements)
    for name, piece in case.pieces.items():
        if counts[name] > piece.quantity:
            yield f"{name!r} is placed {counts[name]} times, but its quantity is {piece.quantity}."


@rule
def defects(case):
    for placed, piece in case.placed_pieces():
        for defect in case.defects_in(placed.rect):
            if defect.class_name not in piece.allow | piece.allow_one_face:
                yield f"{placed.piece!r} at {show(placed.rect)} covers the defect {show(defect.rect)}."


@rule
def faces(case):
    for placed, piece in case.placed_pieces():
        if piece.allow_one_face and placed.good_face not in ("front", "back"):
            yield f"{placed.piece!r} at {show(placed.rect)} has no good_face."
        for defect in case.defects_in(placed.rect):
            if defect.class_name in piece.allow_one_face - piece.allow and defect.face in (None, placed.good_face):
                yield f"The defect {show(defect.rect)} shows on the good face of {placed.piece!r}."


@rule
def trim(case):
    for placed in case.placements:
        if not all(low <= span[0] and span[1] <= high for span, (low, high) in zip(placed.rect, case.inside_trim)):
            yield f"{placed.piece!r} at {show(placed.rect)} is not inside the trim lines."


@rule
def trim_cuts(case):
    for previous, cut in zip([None, *case.cuts], case.cuts):
        low, high = case.inside_trim[cut.axis]
        if cut.stage == 0 and cut.at not in (low - case.saw.kerfs[cut.axis], high):
            yield f"The cut at {cut.at / UNIT} is stage 0, but is not along a trim line."
        if cut.stage == 0 and previous and previous.stage != 0:
            yield f"The trim cut at {cut.at / UNIT} comes after a cut of stage {previous.stage}."


def opening_cuts(case):
    """The cuts, other than trim cuts, in a panel that no such cut has made."""
    return {cut for cut in case.cuts if cut.stage != 0 and getattr(case.made_by.get(cut.panel), "stage", 0) == 0}


@rule
def first_cut(case):
    for cut in opening_cuts(case):
        stage = 1 if AXES.get(case.saw.first_cut, cut.axis) == cut.axis else 2
        if cut.stage != stage:
            yield f"The first cut is stage {cut.stage}, but first_cut {case.saw.first_cut!r} makes it {stage}."


@rule
def stage_numbers(case):
    for cut in case.cuts:
        maker = case.made_by.get(cut.panel)
        if maker and maker.stage != 0 and cut.stage != (stage := maker.stage + (cut.axis != maker.axis)):
            yield f"The cut at {cut.at / UNIT} in {show(cut.panel)} is stage {stage}, not {cut.stage}."


@rule
def stage_limit(case):
    for cut in case.cuts:
        if cut.stage > case.saw.max_stages:
            yield f"A cut is stage {cut.stage}, but max_stages is {case.saw.max_stages}."


@rule
def cut_counts(case):
    strip_of, counts = {}, Counter()
    for panel, cut in case.cut_of.items():
        maker = case.made_by.get(panel)
        strip_of[panel] = strip = strip_of[maker.panel] if maker and maker.stage == cut.stage else panel
        counts[strip] += 1
        if counts[strip] > case.saw.stages.get(cut.stage, Stage()).max_cuts:
            yield f"Stage {cut.stage} makes too many cuts in {show(strip)}."


@rule
def strip_sizes(case):
    if not case.saw.stages:
        return
    for panel in case.holders(placed.rect for placed in case.placements):
        maker, cut = case.made_by.get(panel), case.cut_of.get(panel)
        # The trimmed board counts as a part of stage 1.
        stage, axis = (maker.stage, maker.axis) if maker and maker.stage else (1, AXES[case.saw.first_cut])
        limits, is_done = case.saw.stages.get(stage, Stage()), not cut or cut.stage > stage
        if is_done and not limits.min_strip <= size_of(panel)[axis] <= limits.max_strip:
            yield f"The strip {show(panel)} is outside the limits of stage {stage}."


@rule
def waste(case):
    for panel in case.panels - {placed.rect for placed in case.placements} - set(case.offcuts):
        maker = case.made_by.get(panel)
        if maker and maker.stage != 0 and size_of(panel)[maker.axis] < case.saw.min_waste:
            yield f"The waste {show(panel)} is narrower than min_waste."


@rule
def shavings(case):
    end_of = {}
    for panel, cut in case.cut_of.items():
        maker, (low, high) = case.made_by.get(panel), panel[cut.axis]
        end_of[panel] = end = end_of[maker.panel] if maker and maker.stage == cut.stage != 0 else high
        overhangs = cut.at < low or high < min(cut.at + case.saw.kerfs[cut.axis], end)
        if overhangs and cut.stage != 0 and not case.saw.shave_before_piece:
            yield f"The cut at {cut.at / UNIT} takes less than a kerf, and not at the end of its strip."


@rule
def arbor(case):
    if not (case.saw.arbor and case.placements):
        return
    if "arbor_at" not in case.plan:
        yield "The plan has no arbor_at."
        return
    kerf = case.saw.kerfs[AXES["rip"]]
    blades = list(accumulate((kerf + width for width in case.saw.arbor), initial=exact(case.plan["arbor_at"]) - kerf))
    for placed in case.placements:
        low, high = placed.rect[1]
        if not any(below + kerf <= low and high <= above for below, above in zip(blades, blades[1:])):
            yield f"{placed.piece!r} at {show(placed.rect)} is in no pocket."
    for cut in case.cuts:
        if cut.stage == 1 and cut.at not in blades:
            yield f"The rip at {cut.at / UNIT} is on no blade."


@rule
def stacks(case):
    """It takes the placements as listed. The rule `listing` holds that to be the order of leaving."""
    wanted = {name: piece.quantity for name, piece in case.pieces.items() if piece.stack is not None}
    for placed, piece in case.placed_pieces():
        if piece.stack is not None:
            due = next((name for name in wanted if wanted[name] > 0 and case.pieces[name].stack == piece.stack), None)
            if placed.piece != due:
                yield f"{placed.piece!r} leaves the saw when {due!r} is due."
            wanted[placed.piece] -= 1


@rule
def listing(case):
    if all(piece.stack is None for piece in case.pieces.values()):
        return
    turn = {panel: number for number, panel in enumerate(case.depth_first())}
    listed = {"cuts": [cut.panel for cut in case.cuts], "placements": [placed.rect for placed in case.placements]}
    for field, panels in listed.items():
        turns = [turn[panel] for panel in panels if panel in turn]
        if turns != sorted(turns):
            yield f"The job has stacks, but the {field} are not listed depth first."


@rule
def cuts_through_defects(case):
    for cut in case.cuts:
        if cut.stage != 0 and not case.saw.cut_through_defects:
            (low, high), kerf = cut.panel[cut.axis], case.saw.kerfs[cut.axis]
            sawdust = with_span(cut.panel, cut.axis, (max(cut.at, low), min(cut.at + kerf, high)))
            for defect in case.defects_in(sawdust):
                yield f"The cut at {cut.at / UNIT} crosses the defect {show(defect.rect)}."


@rule
def offcuts(case):
    least = case.saw.min_offcut
    if ("offcuts" in case.plan) != (least is not None):
        yield "A plan has offcuts if, and only if, the saw has a min_offcut."
    if least is None or case.plan.get("spare"):
        return
    leftovers = case.panels - {placed.rect for placed in case.placements}
    worth_keeping = {rect for rect in leftovers
                     if all(side >= need for side, need in zip(size_of(rect), least)) and not case.defects_in(rect)}
    for rect in set(case.offcuts) - worth_keeping:
        yield f"The offcut {show(rect)} is too small, has a defect or is not left over."
    for rect in worth_keeping - set(case.offcuts):
        yield f"The leftover {show(rect)} is worth keeping, but is not among the offcuts."


@rule
def spare(case):
    if case.plan.get("spare") and (case.cuts or case.placements or case.offcuts):
        yield "The board is called spare, but is not left whole."


@rule
def idle_cuts(case):
    useful = case.holders([placed.rect for placed in case.placements] + case.offcuts)
    for cut in case.cuts:
        if cut.panel not in useful:
            yield f"The panel {show(cut.panel)} is cut, but holds no piece and no offcut."


def value_as_cut(placed, piece):
    grows = piece.max_size != piece.size
    return piece.value * (math.prod(size_of(placed.rect)) / math.prod(piece.size) if grows else 1)


@rule
def value(case):
    total = math.fsum(value_as_cut(placed, piece) for placed, piece in case.placed_pieces())
    if not math.isclose(case.plan["value"], total):
        yield f"The value is {case.plan['value']}, but the pieces are worth {total}."


@rule
def bound(case):
    if not case.plan["bound"] >= case.plan["value"]:
        yield f"The bound {case.plan['bound']} is below the value {case.plan['value']}."


@rule
def area_yield(case):
    share = sum(math.prod(size_of(placed.rect)) for placed in case.placements) / math.prod(case.board)
    if not math.isclose(case.plan["yield"], share):
        yield f"The yield is {case.plan['yield']}, but the pieces cover {share} of the board."


@rule
def status(case):
    claimed = case.plan["status"]
    if claimed not in ("optimal", "feasible", "fallback"):
        yield f"{claimed!r} is not a status."
    if claimed == "optimal" and not math.isclose(case.plan["bound"], case.plan["value"]):
        yield "The plan is called optimal, but its bound is not its value."
    if claimed != "fallback" and case.job.get("time_limit_ms") == 0:
        yield f"The job asked for the fallback, but the plan is {claimed}."


@rule
def note(case):
    if bool(case.placements) == bool(case.plan.get("note")):
        yield "A plan has a note if, and only if, it has no placement."
