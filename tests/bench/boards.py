"""Seeded boards of each kind that Sawline is measured on. The boards of one call share their pieces."""
import random
from collections.abc import Callable
from typing import Any

Job = dict[str, Any]


def spot(rng: random.Random, board: Job, length: float, width: float, digits: int = 0) -> Job:
    x = round(rng.uniform(0, board["length"] - length), digits or None)
    y = round(rng.uniform(0, board["width"] - width), digits or None)
    return {"x1": x, "y1": y, "x2": round(x + length, digits or None), "y2": round(y + width, digits or None)}


def planks(rng: random.Random, count: int) -> list[Job]:
    """Hardwood with knots, splits and wane, where long parts are worth more than their area."""
    sizes = [(rng.randint(180, 1300), rng.choice((24, 30, 36, 44, 56, 68))) for _ in range(20)]
    pieces = [{"length": a, "width": b, "value": round(a * b * (a / 400) ** 0.3)} for a, b in sizes]
    jobs = []
    for _ in range(count):
        board = {"length": rng.randrange(1500, 3100, 4), "width": rng.randrange(68, 210, 4)}
        defects = [spot(rng, board, rng.randint(4, 45), rng.randint(4, 30)) for _ in range(rng.randint(3, 18))]
        defects += [spot(rng, board, rng.randint(80, 400), rng.randint(2, 8)) for _ in range(rng.randint(0, 5))]
        wane = spot(rng, board, rng.randint(200, 900), 8) | {"y1": 0, "y2": rng.randint(2, 12)}
        jobs.append({"board": board, "defects": [*defects, wane], "pieces": pieces, "saw": {"kerf": 2}})
    return jobs


def panels(rng: random.Random, count: int, *, types: int = 15, defects: tuple[int, int] = (2, 8), digits: int = 0,
           scale: int = 1) -> list[Job]:
    """Wood-based panels with kerf and trim."""
    def size(low: int, high: int) -> float:
        return round(rng.uniform(low, high), digits or None)

    board = {"length": 2800 * scale, "width": 2070 * scale}
    pieces = [{"length": size(300, 1150), "width": size(200, 700)} for _ in range(types)]
    largest = 100 if defects[1] < 100 else 15
    return [{"board": board, "pieces": pieces, "saw": {"kerf": 3.2 if digits else 4, "trim": 10},
             "defects": [spot(rng, board, size(5, largest), size(5, largest), digits)
                         for _ in range(rng.randint(*defects))]} for _ in range(count)]


def glass(rng: random.Random, count: int) -> list[Job]:
    """Jumbo plates with pinpoint flaws, and pieces that may turn."""
    board = {"length": 6000, "width": 3210}
    pieces = [{"length": rng.randint(250, 700), "width": rng.randint(400, 1800), "rotate": True} for _ in range(15)]
    return [{"board": board, "pieces": pieces,
             "defects": [spot(rng, board, rng.randint(1, 4), rng.randint(1, 4)) for _ in range(rng.randint(1, 7))]}
            for _ in range(count)]


def small(rng: random.Random, count: int) -> list[Job]:
    """Boards like those of the literature: a dozen pieces, and a few large defects."""
    board = {"length": 450, "width": 200}
    pieces = [{"length": rng.randint(50, 330), "width": rng.randint(25, 150)} for _ in range(20)]
    return [{"board": board, "pieces": pieces,
             "defects": [spot(rng, board, rng.randint(45, 75), rng.randint(20, 33)) for _ in range(rng.randint(1, 4))]}
            for _ in range(count)]


def staged(rng: random.Random, count: int) -> list[Job]:
    return [job | {"saw": job["saw"] | {"max_stages": 3}} for job in panels(rng, count)]


def with_quantities(rng: random.Random, count: int) -> list[Job]:
    jobs = panels(rng, count)
    for piece in jobs[0]["pieces"]:
        piece["quantity"] = rng.randint(1, 4)
    return jobs


def kitchens(rng: random.Random, count: int, *, types: int = 80, defects: tuple[int, int] = (0, 3)) -> list[Job]:
    """A shop's order: many sizes, and one to three of each."""
    jobs = panels(rng, count, types=types, defects=defects)
    for piece in jobs[0]["pieces"]:
        piece.update(quantity=rng.randint(1, 3), rotate=rng.random() < 0.3)
    return jobs


def windows(rng: random.Random, count: int) -> list[Job]:
    """The same on a glass table, which cuts in four stages and must avoid the defects."""
    pieces = [{"length": rng.randint(250, 1200), "width": rng.randint(400, 2200), "rotate": True,
               "quantity": rng.randint(1, 3)} for _ in range(80)]
    saw = {"max_stages": 4, "first_cut": "cross", "cut_through_defects": False}
    return [job | {"pieces": pieces, "saw": saw} for job in glass(rng, count)]


Maker = Callable[[random.Random, int], list[Job]]

KINDS: dict[str, Maker] = {
    "small": small,
    "plank": planks,
    "panel": panels,
    "decimal": lambda rng, count: panels(rng, count, digits=1),
    "glass": glass,
    "staged": staged,
    "quantity": with_quantities,
    "kitchen": kitchens,
    "windows": windows,
}

# Panels with ten times the usual of one thing.
TENFOLD: dict[str, Maker] = {
    "200 pieces": lambda rng, count: panels(rng, count, types=200),
    "2000 types": lambda rng, count: kitchens(rng, count, types=2000),
    "400 defects": lambda rng, count: panels(rng, count, defects=(400, 400), scale=3),
    "sides x 10": lambda rng, count: panels(rng, count, scale=10),
    "hundredths": lambda rng, count: panels(rng, count, digits=2),
}


def make(kind: str, count: int, seed: int) -> list[Job]:
    jobs = (KINDS | TENFOLD)[kind](random.Random(f"{kind} {seed}"), count)
    return [{"id": f"{kind}-{seed}-{n}"} | job for n, job in enumerate(jobs)]
