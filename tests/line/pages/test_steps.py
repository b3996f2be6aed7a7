"""The steps that a saw's screen gives, followed on paper by someone who sees nothing else of the plan."""
import random
from collections import Counter
from itertools import accumulate
from pathlib import Path

import pytest

from harness import job, lines, solve

BOARDS = Path(__file__).parents[1] / "solve" / "boards"
EDGES = {("cross", "left"): 0, ("rip", "lower"): 1, ("cross", "right"): 2, ("rip", "upper"): 3}


@pytest.fixture
def steps_of(visit, daemon):
    page = visit(daemon)
    page.open()
    script = """const [plans, reply] = arguments;
        import("./steps.js").then(({ stepsOf }) => reply(plans.map((plan) => stepsOf(plan).map((step) =>
          ({ ...step, cuts: step.cuts.map((cut) => cut.panel),
             freed: step.cuts.flatMap((cut) => cut.freed).length })))));"""
    return lambda plans: page.browser.execute_async_script(script, plans)


def exact(*values):
    return tuple(round(value * 10**6) for value in values)


def corners(rect):
    return exact(rect["x1"], rect["y1"], rect["x2"], rect["y2"])


def holds(panel, rects):
    return any(panel[0] <= x1 and panel[1] <= y1 and x2 <= panel[2] and y2 <= panel[3] for x1, y1, x2, y2 in rects)


def moved(panel, side, to):
    return (*panel[:side], to, *panel[side + 1:])


def rip_in_one_pass(plan, step, bench, blades):
    """Each of the plan's rips must fall on a blade of the arbor, once the board is fed as the step says."""
    [panel] = map(corners, step["panels"])
    feed, kerf, *pockets = exact(step["feed"], plan["saw"].get("rip_kerf", plan["saw"]["kerf"]), *plan["saw"]["arbor"])
    arbor = set(accumulate((pocket + kerf for pocket in pockets), initial=panel[1] + feed - kerf))
    rips = sorted(exact(*(cut["at"] for cut in plan["cuts"] if cut["stage"] == 1)))
    assert set(rips) <= arbor and len(rips) == len(step["cuts"])
    bench.remove(panel)
    for low, high in zip([panel[1]] + [at + kerf for at in rips], rips + [panel[3]]):
        bench.add((panel[0], low, panel[2], high))
    blades.update(("rip", at, panel[0], panel[2]) for at in rips)


def follow(plan, steps):
    """The blade must go where the plan has it, and in the end every piece and offcut must lie free."""
    pieces = [exact(p["x"], p["y"], p["x"] + p["length"], p["y"] + p["width"]) for p in plan["placements"]]
    products = pieces + [corners(offcut) for offcut in plan.get("offcuts", [])]
    bench, blades = {exact(0, 0, plan["board"]["length"], plan["board"]["width"])}, Counter()
    for step in steps:
        if "feed" in step:
            rip_in_one_pass(plan, step, bench, blades)
            continue
        fence, kerf = exact(step["fence"], plan["saw"].get(f"{step['kind']}_kerf", plan["saw"]["kerf"]))
        near = EDGES[step["kind"], step["edge"]]
        far, inwards = (near + 2) % 4, 1 if near < 2 else -1
        panels, rest = [corners(panel) for panel in step["panels"]], None
        times = len(step["cuts"]) / len(panels)
        for done, panel in enumerate(map(corners, step["cuts"])):
            assert panel == (rest if done % times else panels.pop(0))
            blade = panel[near] + inwards * fence, panel[near] + inwards * (fence + kerf)
            blades[step["kind"], min(blade), *panel[1 - near % 2::2]] += 1
            kept, rest = moved(panel, far, blade[0]), moved(panel, near, blade[1])
            assert fence > 0 and holds(kept, pieces if holds(panel, pieces) else products)
            bench.remove(panel)
            bench |= {kept, rest}
        assert panels == []
    assert blades == Counter((cut["kind"], *exact(cut["at"]), *corners(cut["panel"])[cut["kind"] == "cross"::2])
                             for cut in plan["cuts"])
    assert bench >= set(products)
    assert sum(step["freed"] for step in steps) == (len(products) if steps else 0)


def made_up(dice, number):
    def size(most):
        return round(dice.uniform(most / 8, most), number % 3)

    length, width = dice.choice([(2400, 160), (900, 700)])
    spots = [(dice.randrange(length), dice.choice([0, dice.randrange(width)])) for _ in range(number % 6)]
    defects = [{"x1": x, "y1": y, "x2": x + size(40), "y2": y + size(20)} for x, y in spots]
    saw = {"rip_kerf": dice.choice([0, 2, 3.2]), "cross_kerf": dice.choice([0, 4, 0.1]),
           "trim": {side: dice.choice([0, 1, 12.7]) for side in ("left", "right", "bottom", "top")},
           "min_offcut": dice.choice([None, {"length": 60, "width": 20}])}
    pieces = [{"length": size(length / 2), "width": size(width / 2), "quantity": dice.choice([1, 3, 9])}
              for _ in range(3)]
    return job(str(number), board={"length": length, "width": width}, defects=defects, saw=saw, pieces=pieces)


def test_following_the_steps_makes_the_plans_cuts(steps_of):
    dice = random.Random(1)
    jobs = lines(made_up(dice, number) for number in range(150))
    jobs += "".join((BOARDS / f"{suite}.jsonl").read_text() for suite in ("rules", "saws"))
    plans = solve(jobs, "--time-limit-ms=10")[1]
    seen = Counter()
    for plan, steps in zip(plans, steps_of(plans), strict=True):
        follow(plan, steps)
        seen.update(step.get("edge", "pass") for step in steps)
        seen.update(trim=sum(step.get("isTrim", 0) for step in steps),
                    repeated=sum(len(step["cuts"]) > 1 for step in steps),
                    twins=sum(len(step["panels"]) > 1 for step in steps))
    assert len(seen) == 8 and min(seen.values()) > 0


@pytest.mark.parametrize("width, piece, saw, defect, expected", [
    (26, 24, {"kerf": 2}, (0, 1), [(1, 24, "upper")]),
    (26, 24, {"kerf": 3}, (0, 2), [(1, 24, "upper")]),
    (26, 24, {"kerf": 3}, (24.5, 26), [(1, 24, "lower")]),
    (233, 56, {"kerf": 3}, None, [(3, 56, "lower")]),
    (125, 56, {"kerf": 3, "trim": {"bottom": 10}}, None, [(1, 115, "upper"), (1, 56, "lower")]),
    (138, 56, {"kerf": 3}, None, [(2, 56, "lower")]),
    (200, 56, {"kerf": 3}, None, [(3, 56, "lower")]),
    (1.5, 0.3, {"kerf": 0.1}, None, [(3, 0.3, "lower")]),
])
def test_the_fence_measures_what_is_kept(steps_of, width, piece, saw, defect, expected):
    defects = [{"x1": 0, "y1": defect[0], "x2": 400, "y2": defect[1]}] if defect else []
    plans = solve(lines([job(board={"length": 400, "width": width}, defects=defects, saw=saw,
                             pieces=[{"length": 400, "width": piece}])]))[1]
    [steps] = steps_of(plans)
    follow(plans[0], steps)
    assert [(len(step["cuts"]), step["fence"], step["edge"]) for step in steps] == expected
