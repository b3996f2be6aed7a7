"""Large boards have no known optimum, so each kind is held to the value that the search has reached before.

The search is limited by work and not by the clock, so the figures repeat. To print today's, run

    python3 -m pytest -qs tests/line/solve/test_quality.py

and copy them into RECORDED when the search has got better.
"""
import runpy
from pathlib import Path
from statistics import fmean

import pytest

from harness import lines, solve
from verify import verify

BOARDS = runpy.run_path(str(Path(__file__).parents[2] / "bench" / "boards.py"))
COUNT, SEED, WORK = 12, 1, 20_000_000

# The mean of value over board area. A plank's long pieces are worth more than their area.
RECORDED = {
    "small": 0.80476,
    "plank": 0.74241,
    "panel": 0.92475,
    "decimal": 0.90849,
    "glass": 0.99360,
    "staged": 0.90400,
    "quantity": 0.90441,
    "kitchen": 0.96022,
    "windows": 0.97854,
    "200 pieces": 0.94778,
    "2000 types": 0.95766,
    "400 defects": 0.62238,
    "sides x 10": 0.97868,
    "hundredths": 0.91394,
}

# The share by which a mean may fall short of its record.
TOLERANCE = 0.002


def mean_value(jobs, *flags):
    status, plans = solve(lines(jobs), f"--work-limit={WORK}", *flags)
    assert status == 0
    for job, plan in zip(jobs, plans, strict=True):
        verify(job, plan)
    return fmean(plan["value"] / (job["board"]["length"] * job["board"]["width"]) for job, plan in zip(jobs, plans))


@pytest.mark.parametrize("kind", BOARDS["KINDS"] | BOARDS["TENFOLD"])
def test_the_search_keeps_its_lead_over_the_fallback(kind):
    jobs = BOARDS["make"](kind, COUNT, SEED)
    searched, fallback = mean_value(jobs), mean_value(jobs, "--engine=lid")
    print(f'\n    "{kind}": {searched:.5f},  # the fallback has {fallback:.5f}')
    floor = RECORDED[kind] * (1 - TOLERANCE)
    assert searched >= floor
    assert floor > fallback, "The fallback alone would pass, so this floor guards nothing."
