"""The tests' own checker must refuse a plan that breaks any one rule, or the tests that rely on it prove nothing.

Every case starts from this board. The left edge is trimmed, s is a stain, k is a knot, and the kerf is 2.

    +-+--------+--------+----------+
    | |        offcut              |
    | +--------+--------+----------+
    | | door s |  door  k          |
    +-+--------+--------+----------+
"""
import pytest

from verify import RULES, faults, verify


def rect(x1, y1, x2, y2):
    return {"x1": x1, "y1": y1, "x2": x2, "y2": y2}


def cut(kind, at, stage, *panel):
    return {"kind": kind, "at": at, "stage": stage, "panel": rect(*panel)}


def sound_pair():
    def shared():
        return {"id": "a", "board": {"length": 100, "width": 50}, "meta": {"shift": 1},
                "defects": [rect(10, 5, 12, 8) | {"class": "stain"}, rect(67, 5, 70, 8) | {"class": "knot"}],
                "saw": {"kerf": 2, "trim": {"left": 5, "right": 0, "bottom": 0, "top": 0}, "max_stages": 2,
                        "first_cut": "rip", "cut_through_defects": True, "min_offcut": {"length": 30, "width": 20}}}

    job = shared() | {"pieces": [{"id": "door", "length": 30, "width": 20, "value": 10, "quantity": 2,
                                  "allow": ["stain"]}]}
    plan = shared() | {
        "status": "optimal", "value": 20, "bound": 20, "yield": 0.24, "offcuts": [rect(5, 22, 100, 50)],
        "placements": [{"piece": "door", "x": x, "y": 0, "length": 30, "width": 20, "rotated": False} for x in (5, 37)],
        "cuts": [cut("cross", 3, 0, 0, 0, 100, 50), cut("rip", 20, 1, 5, 0, 100, 50),
                 cut("cross", 35, 2, 5, 0, 100, 20), cut("cross", 67, 2, 37, 0, 100, 20)]}
    return job, plan


def changed(changes):
    """A key is a path, which starts at `job`, `plan` or `both`. None removes a field, and `+` adds to a list."""
    job, plan = sound_pair()
    for path, new in changes.items():
        root, *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
        for node in {"job": [job], "plan": [plan], "both": [job, plan]}[root]:
            for step in steps:
                node = node[step]
            if last == "+":
                node.append(new)
            elif new is None:
                del node[last]
            else:
                node[last] = new
    return job, plan


TURNED = {"job.pieces.0.length": 20, "job.pieces.0.width": 30,
          "plan.placements.0.rotated": True, "plan.placements.1.rotated": True}
GROWN = {"job.pieces.0.length": 20, "job.pieces.0.max_length": 30, "plan.value": 30, "plan.bound": 30}
ONE_FACE = {"job.pieces.0.allow": None, "job.pieces.0.allow_one_face": ["stain"], "both.defects.0.face": "back",
            "plan.placements.0.good_face": "front", "plan.placements.1.good_face": "front"}
ARBOR = {"both.saw.arbor": [25, 10], "plan.arbor_at": -5}
STACKED = {"job.pieces.0.quantity": 1, "job.pieces.0.stack": "s", "plan.placements.1.piece": "lid",
           "job.pieces.+": {"id": "lid", "length": 30, "width": 20, "value": 10, "quantity": 1, "stack": "s",
                            "allow": ["stain"]}}
NO_FIRST_STAGE = {"both.saw.first_cut": "cross", "both.saw.max_stages": 3, "plan.cuts.1.stage": 2,
                  "plan.cuts.2.stage": 3, "plan.cuts.3.stage": 3}
# The offcut is cut short, before the doors are cut or after.
SHORTENED = {"plan.offcuts": [rect(5, 22, 90, 50)], "plan.cuts.+": cut("cross", 90, 2, 5, 22, 100, 50)}
SHORTENED_FIRST = SHORTENED | {"plan.cuts.2": SHORTENED["plan.cuts.+"],
                               "plan.cuts.3": cut("cross", 35, 2, 5, 0, 100, 20),
                               "plan.cuts.4": cut("cross", 67, 2, 37, 0, 100, 20)}

# The rules that must object, and no others; and the changes.
BROKEN = [
    ("echo", {"plan.id": "b"}),
    ("echo", {"plan.board.width": 60}),
    ("echo", {"plan.defects.1": None}),
    ("echo", {"plan.defects.1.class": "stain"}),
    ("echo", {"plan.saw.kerf": 3}),
    ("echo", {"plan.saw.max_stages": None}),
    ("echo", {"plan.meta": None}),
    ("echo", {"job.station": "saw-1", "plan.station": "saw-2"}),
    ("echo", {"plan.saw.rip_kerf": 3}),
    ("echo", {"job.saw.stages": [{"max_cuts": 1}]}),
    ("echo", {"job.defects.0.face": "back"}),
    ("guillotine offcuts", {"both.saw.rip_kerf": 3}),
    ("guillotine", {"job.pieces.0.quantity": 3, "plan.placements.1.x": 5, "plan.cuts.3": None}),
    ("guillotine", {"plan.cuts.3": None}),
    ("guillotine idle_cuts", {"plan.cuts.3.at": 67.000001}),
    ("guillotine idle_cuts", {"plan.cuts.3.panel.y2": 19}),
    ("guillotine", {"plan.cuts.+": cut("cross", 35, 2, 5, 0, 35, 20)}),
    ("sizes", {"job.pieces.0.length": 30.000001}),
    ("sizes", {"job.pieces.0.rotate": True, "plan.placements.0.rotated": True}),
    ("sizes value", {"plan.placements.0.piece": "drawer"}),
    ("sizes", GROWN | {"job.pieces.0.max_length": 29.999999}),
    ("turning", TURNED),
    ("quantities", {"job.pieces.0.quantity": 1}),
    ("quantities", {"job.pieces.0.quantity": 0}),
    ("defects", {"job.pieces.0.allow": None}),
    ("defects", {"both.defects.0.class": None}),
    ("defects", {"both.defects.1.x1": 66.999999}),
    ("defects", {"both.defects.+": rect(20, 0, 20, 9)}),
    ("defects", {"both.saw.defect_margin": 0.000001}),
    ("defects", ONE_FACE | {"both.defects.0.class": "knot"}),
    ("faces", ONE_FACE | {"plan.placements.0.good_face": "back"}),
    ("faces", ONE_FACE | {"both.defects.+": rect(20, 5, 22, 8) | {"class": "stain"}}),
    ("faces", ONE_FACE | {"plan.placements.1.good_face": "both"}),
    ("trim", {"both.saw.trim.bottom": 1}),
    ("trim", {"both.saw.trim.right": 34}),
    ("trim", {"both.saw.trim.top": 31}),
    ("trim trim_cuts", {"both.saw.trim.left": 6}),
    ("trim_cuts", {"both.saw.trim.left": 4}),
    ("trim_cuts stage_numbers", {"both.saw.trim.right": 33, "plan.cuts.3.stage": 0}),
    ("first_cut", {"both.saw.first_cut": "cross"}),
    ("stage_numbers", {"plan.cuts.3.stage": 1}),
    ("stage_numbers", {"plan.cuts.2.stage": 1, "plan.cuts.3.stage": 1}),
    ("stage_limit", {"both.saw.max_stages": 1}),
    ("cuts_through_defects", {"both.saw.cut_through_defects": False}),
    ("cuts_through_defects", {"both.saw.cut_through_defects": False, "both.saw.defect_margin": 1,
                              "both.defects.1.x1": 69}),
    ("cut_counts", {"both.saw.stages": [{"max_cuts": 0}]}),
    ("cut_counts", {"both.saw.stages": [{}, {"max_cuts": 1}]}),
    ("strip_sizes", {"both.saw.stages": [{"min_strip": 20.000001}]}),
    ("strip_sizes", {"both.saw.stages": [{}, {"max_strip": 29}]}),
    ("strip_sizes", NO_FIRST_STAGE | {"both.saw.stages": [{"max_strip": 94}]}),
    ("waste", {"both.saw.min_waste": 31.000001}),
    ("shavings", {"both.saw.shave_before_piece": False, "plan.placements.1.x": 38, "both.defects.1.x1": 68,
                  "both.defects.1.x2": 71, "plan.cuts.3": cut("cross", 36, 2, 37, 0, 100, 20),
                  "plan.cuts.+": cut("cross", 68, 2, 38, 0, 100, 20)}),
    ("spare", {"plan.spare": True}),
    ("arbor", {"both.saw.arbor": [20]}),
    ("arbor", ARBOR | {"plan.arbor_at": -4}),
    ("arbor", {"both.saw.arbor": [19], "plan.arbor_at": 1}),
    ("stacks", STACKED | {"plan.placements.0.piece": "lid", "plan.placements.1.piece": "door"}),
    ("stacks", STACKED | {"job.pieces.0.quantity": 2}),
    ("listing", STACKED | {"plan.placements.0.x": 37, "plan.placements.1.x": 5}),
    ("listing", STACKED | SHORTENED_FIRST),
    ("offcuts", {"both.saw.defect_margin": 1, "both.defects.1": rect(80, 20, 81, 22)}),
    ("offcuts", {"both.saw.min_offcut": None}),
    ("offcuts", {"both.saw.min_offcut": {"length": 28, "width": 95}}),
    ("offcuts", {"both.defects.+": rect(50, 30, 51, 31)}),
    ("offcuts", {"plan.offcuts": []}),
    ("idle_cuts", {"plan.cuts.+": cut("cross", 80, 2, 69, 0, 100, 20)}),
    ("value", {"job.pieces.0.value": 10.00001}),
    ("value", {"job.pieces.0.value": None}),
    ("value", GROWN | {"plan.value": 20, "plan.bound": 20}),
    ("bound", {"plan.status": "feasible", "plan.bound": 19}),
    ("area_yield", {"plan.yield": 0.25}),
    ("status", {"plan.status": "good"}),
    ("status", {"plan.bound": 21}),
    ("status", {"job.time_limit_ms": 0}),
    ("note", {"plan.note": "nothing fits"}),
    ("note", {"plan.placements": [], "plan.cuts.3": None, "plan.cuts.2": None, "plan.value": 0, "plan.bound": 0,
              "plan.yield": 0}),
]


@pytest.mark.parametrize("changes", [
    {},
    TURNED | {"job.pieces.0.rotate": True},
    {"job.id": 7, "plan.id": "7", "job.pieces.0.id": None, "plan.placements.0.piece": "1",
     "plan.placements.1.piece": "1"},
    {"job.saw.trim": {"left": 5.0, "top": None}, "job.saw.cut_through_defects": None},
    {"job.defects.+": rect(120, 3, 90, -4), "plan.defects.+": rect(90, 0, 100, 3)},
    {"both.saw.cut_through_defects": False, "both.defects.1.x1": 69, "both.defects.+": rect(2, 9, 4, 12)},
    NO_FIRST_STAGE | {"both.saw.stages": [{"min_strip": 95, "max_strip": 95, "max_cuts": 0}]},
    SHORTENED | {"both.saw.stages": [{"min_strip": 20, "max_strip": 20, "max_cuts": 1}, {"max_cuts": 2}]},
    {"both.saw.kerf": 9, "both.saw.rip_kerf": 2, "both.saw.cross_kerf": 2},
    {"both.saw.defect_margin": 1, "both.defects.1.x1": 68},
    {"both.saw.min_waste": 31},
    GROWN,
    ONE_FACE,
    ARBOR,
    STACKED | SHORTENED,
    SHORTENED_FIRST,
])
def test_a_sound_plan_is_accepted(changes):
    verify(*changed(changes))


@pytest.mark.parametrize("rules, changes", BROKEN)
def test_a_broken_rule_is_named(rules, changes):
    assert set(faults(*changed(changes))) == set(rules.split())
    with pytest.raises(AssertionError, match=rules.split()[0]):
        verify(*changed(changes))


def test_every_rule_has_a_plan_that_breaks_it_alone():
    assert set(RULES) <= {rules for rules, _ in BROKEN}


@pytest.mark.parametrize("rule, changes", [
    ("guillotine", {"job.board.length": 60}),
    ("guillotine", {"job.saw.kerf": 3}),
    ("defects", {"job.defects.+": rect(40, 5, 45, 9)}),
    ("trim", {"job.saw.trim": 5}),
    ("stage_limit", {"job.saw.max_stages": 1}),
])
def test_a_plan_is_held_to_its_job_and_not_to_its_echo(rule, changes):
    assert {"echo", rule} <= set(faults(*changed(changes)))


def test_a_station_supplies_the_keys_that_the_job_leaves_out():
    job, plan = changed({"job.saw.kerf": None})
    verify(job, plan, station={"kerf": 2, "max_stages": 1})
    assert "guillotine" in faults(job, plan, station={"kerf": 3})


def test_a_cut_list_supplies_the_pieces_and_its_order_the_prices():
    job, plan = sound_pair()
    [door] = plan["pieces"] = job.pop("pieces")
    verify(job, plan, pieces=[door | {"value": None}])
    assert set(faults(job, plan, pieces=[door | {"quantity": 1}])) == {"echo", "quantities"}
    assert set(faults(job, plan, pieces=[door | {"value": 9}])) == {"echo", "value"}
    with pytest.raises(AssertionError, match="Pass `pieces`"):
        verify(job, plan)
