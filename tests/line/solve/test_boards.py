"""Boards whose optimum is known: edge cases, shop rules, saws, and Tables 1 to 4 of Vianna and Arenales (2006)."""
import json
from pathlib import Path

import pytest

from harness import lines, solve
from verify import verify


def slack(job):
    """Only the value of a variable size is rounded."""
    varies = any("max_length" in piece or "max_width" in piece for piece in job["pieces"])
    return 1e-9 * job["meta"]["optimum"] if varies else 0


def solved(suite, engine):
    jobs = [json.loads(line) for line in (Path(__file__).parent / "boards" / f"{suite}.jsonl").open()]
    status, plans = solve(lines(jobs), "--engine", engine, "--work-limit", "1e9")
    assert status == 0
    for job, plan in zip(jobs, plans, strict=True):
        verify(job, plan)
        optimum = job["meta"]["optimum"]
        assert plan["value"] - slack(job) <= optimum <= plan["bound"] + slack(job), job["id"]
        plan["is_best"] = plan["value"] >= optimum - slack(job)
    return plans


@pytest.mark.parametrize("suite", ["edge", "rules", "saws", "paper"])
def test_auto_finds_every_optimum(suite):
    assert [plan["id"] for plan in solved(suite, "auto") if not plan["is_best"]] == []


def test_auto_proves_the_optima_of_the_paper():
    assert {plan["status"] for plan in solved("paper", "auto")} == {"optimal"}


def test_bthc_reaches_the_published_values():
    assert [plan["id"] for plan in solved("paper", "bthc") if plan["value"] < plan["meta"]["published"]] == []


@pytest.mark.parametrize("engine", ["bthc", "lid"])
@pytest.mark.parametrize("suite", ["edge", "rules", "saws"])
def test_the_other_engines_obey_the_same_rules(suite, engine):
    assert solved(suite, engine)
