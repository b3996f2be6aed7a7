"""A gang rip's plan that uses every optional field, written out so that no search decides what is shown."""
STACK = "=<b>&"


def panel(x1, y1, x2, y2):
    return {"x1": x1, "y1": y1, "x2": x2, "y2": y2}


def placed(piece, x, y, length, width, **fields):
    return {"piece": piece, "x": x, "y": y, "length": length, "width": width, "rotated": False, **fields}


PLAN = {
    "id": "plank", "station": "a", "seq": 1, "status": "feasible", "value": 84088, "bound": 90000, "yield": 0.84088,
    "elapsed_ms": 1, "board": {"length": 1000, "width": 100}, "arbor_at": -34,
    "saw": {"kerf": 9, "rip_kerf": 4, "cross_kerf": 2, "defect_margin": 5, "first_cut": "rip",
            "arbor": [30, 56, 40, 70]},
    "defects": [panel(100, 10, 130, 30) | {"class": "knot", "face": "back"},
                panel(800, 20, 830, 40) | {"class": "knot", "face": "front"}, panel(310, 70, 390, 98)],
    "placements": [placed("rail", 0, 0, 499, 56, good_face="front", stack=STACK),
                   placed("rail", 501, 0, 499, 56, good_face="back", stack=STACK),
                   placed("block", 0, 60, 305, 40, variable=True), placed("block", 600, 60, 400, 40, variable=True)],
    "cuts": [{"kind": "rip", "at": 56, "stage": 1, "panel": panel(0, 0, 1000, 100)},
             {"kind": "cross", "at": 499, "stage": 2, "panel": panel(0, 0, 1000, 56)},
             {"kind": "cross", "at": 305, "stage": 2, "panel": panel(0, 60, 1000, 100)},
             {"kind": "cross", "at": 598, "stage": 2, "panel": panel(307, 60, 1000, 100)}],
}
