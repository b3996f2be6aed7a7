"""`sawline solve` as a script or a person uses it."""
import json
import os
import pty
import select
import subprocess
import time

import pytest

from harness import BIN, PATIENCE_S, hard_job, job, lines, run, solve
from verify import verify


def outcomes(answers):
    return [answer["error"]["code"] if "error" in answer else answer["id"] for answer in answers]


def test_a_plan_stands_alone():
    meta = {"shift": "früh", "nested": [1, 2.0, 0.1, None, {"a": True}]}
    sent = job(saw={"kerf": 3.2, "trim": 1, "max_stages": 3, "min_offcut": {"length": 9, "width": 5}}, meta=meta)
    status, [plan] = solve(lines([sent]))
    assert status == 0
    verify(sent, plan)
    assert (plan["board"], plan["defects"]) == (sent["board"], sent["defects"])
    assert plan["saw"] == {**sent["saw"], "trim": dict.fromkeys(["left", "right", "bottom", "top"], 1),
                           "first_cut": "any", "cut_through_defects": True}
    assert json.dumps(plan["meta"]) == json.dumps(meta)
    assert plan["yield"] == pytest.approx(len(plan["placements"]) * 0.06)
    assert "offcuts" in plan and "elapsed_ms" in plan and "seq" not in plan


@pytest.mark.parametrize("indent", [0, 2, "\t"])
def test_jobs_may_be_pretty_printed(indent):
    text = json.dumps(job("a"), indent=indent) + "\n\n" + json.dumps(job('}"{'), indent=indent)
    assert outcomes(solve(text.replace("\n", "\r\n"))[1]) == ["a", '}"{']


@pytest.mark.parametrize("bad", ["nonsense", "[]", "}", '{"id": "x", "board": {', '{"id": "x', "{"])
def test_a_bad_line_costs_only_itself(bad):
    status, answers = solve(f"{bad}\n{lines([job('a')])}{bad}\n{lines([job('b')])}{bad}")
    assert (status, outcomes(answers)) == (1, ["malformed", "a", "malformed", "b", "malformed"])
    assert answers[0]["id"] is None


def test_a_broken_pretty_job_is_refused_once_with_its_line():
    _, [refusal] = solve(json.dumps(job(), indent=2).replace("200,", "200"))
    assert "line 5" in refusal["error"]["message"]


def test_the_largest_plan():
    sent = job(board={"length": 250, "width": 200}, defects=[], pieces=[{"length": 1, "width": 1}])
    _, [plan] = solve(lines([sent]))
    verify(sent, plan)
    assert len(plan["placements"]) == 50000


def test_each_line_of_a_pipe_is_answered_before_the_next_is_sent():
    exchanges = [('{"id": "cut', "malformed"), (json.dumps(job("a")), "a"), ('{"id": "cut",', "malformed")]
    with subprocess.Popen([BIN / "sawline", "solve", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True) as solver:
        for line, outcome in exchanges:
            print(line, file=solver.stdin, flush=True)
            assert select.select([solver.stdout], [], [], PATIENCE_S)[0]
            assert outcomes([json.loads(solver.stdout.readline())]) == [outcome]


def test_a_job_that_comes_after_a_pause_is_answered():
    with subprocess.Popen([BIN / "sawline", "solve", "--time-limit-ms=20", "-"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, text=True) as solver:
        for sent in map(hard_job, "abc"):
            print(json.dumps(sent), file=solver.stdin, flush=True)
            verify(sent, json.loads(solver.stdout.readline()))
            time.sleep(0.05)
    assert solver.returncode == 0


def test_a_field_wins_over_a_flag():
    jobs = [hard_job("flag"), hard_job("field", time_limit_ms=200)]
    _, [by_flag, by_field] = solve(lines(jobs), "--time-limit-ms", "0", "--work-limit", "3e8")
    assert by_flag["status"] == "fallback"
    assert by_field["value"] > by_flag["value"]


def test_a_work_limit_makes_a_run_repeat():
    first, second = (solve(lines([hard_job("a")]), "--work-limit", "1e8", "--seed", "7")[1][0] for _ in range(2))
    assert {**first, "elapsed_ms": 0} == {**second, "elapsed_ms": 0}


def test_a_terminal_gets_a_summary_that_an_id_cannot_steer():
    screen, terminal = pty.openpty()
    subprocess.run([BIN / "sawline", "solve", "-"], input=lines([job("a\x1b[2J"), job("b", saw={"kref": 1})]),
                   stdout=terminal, text=True, timeout=PATIENCE_S)
    os.write(terminal, b"END")
    shown = b""
    while not shown.endswith(b"END"):
        shown += os.read(screen, 4096)
    assert b"a\\x1b[2J: 200 x 100, 1 defect" in shown and b'x "door"' in shown
    assert b"b: refused (invalid_job): saw.kref is not one of: kerf," in shown


@pytest.mark.parametrize("arguments, complaint", [
    ([], "FILE is required"),
    (["-", "more"], "more is one argument too many"),
    (["missing.json"], "missing.json: No such file"),
    (["."], ".: Is a directory"),
    (["--fast", "-"], "--fast is not an option"),
    (["-", "--time-limit", "5"], "--time-limit is not an option"),
    (["--thread=2", "-"], "--thread=2 is not an option"),
    (["-", "--threads"], "--threads needs a value"),
    (["--threads", "0", "-"], "--threads must be at least 1"),
    (["--time-limit-ms", "5s", "-"], "--time-limit-ms must be a number"),
    (["--engine", "best", "-"], "--engine must be one of: auto, bthc, lid"),
    (["--cutlist", "a.csv", "-"], "a.csv: cannot be read"),
    (["--svg", "/dev/null/out", "-"], "/dev/null/out: Not a directory"),
    (["--order-policy", "soon", "-"], "--order-policy must be"),
])
def test_a_wrong_call(arguments, complaint):
    done = run("sawline", "solve", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert complaint in done.stderr


def test_stats_say_where_the_work_went_and_tuning_changes_it():
    def stats(*flags):
        return solve(lines([hard_job("a")]), "--stats", "--work-limit=5000000", *flags)[1][0]["stats"]

    usual = stats()
    assert usual.pop("found_by") == "local_search"
    assert 0.9 < sum(step["work"] for step in usual.values()) / 5000000 < 1.1
    assert stats("--tune=table_share=0.05")["tables"]["work"] < usual["tables"]["work"]
    assert run("sawline", "solve", "--tune=nothing=1", "-").returncode == 2
