"""A saw gets its plans in the order of its boards."""
import random

import pytest

from harness import board, eventually, hard_job, job

FOREVER = 600000
TWO_SAWS = "--station=saw-1", "--station=saw-2"


def ids(daemon, station="saw-1"):
    return [plan["id"] for plan in daemon.fetch_all(station)]


@pytest.mark.parametrize("workers", [1, 2, 5])
def test_mixed_boards_and_limits_keep_their_order(start, lists, workers):
    daemon = start(f"--workers={workers}", *TWO_SAWS, lists.save(doors="id,length,width,quantity\ndoor,90,45,99\n"))
    dice, sent = random.Random(workers), {"saw-1": [], "saw-2": []}
    for n in range(60):
        saw = dice.choice(list(sent))
        make = dice.choice([job, hard_job, board])
        assert daemon.submit(make(str(n), station=saw, time_limit_ms=dice.choice([0, 20, 100, 400])))["ok"]
        sent[saw].append(str(n))
    daemon.settle()
    assert {saw: ids(daemon, saw) for saw in sent} == sent


def test_a_board_that_is_due_first_shortens_the_search_ahead_of_it(start):
    daemon = start("--workers=3")
    for one in hard_job("long", time_limit_ms=FOREVER), job("none", time_limit_ms=0), job("short", time_limit_ms=500):
        daemon.submit(one)
    daemon.settle()
    plans = daemon.fetch_all()
    assert [plan["id"] for plan in plans] == ["long", "none", "short"]
    assert plans[1]["status"] == "fallback"


def test_a_limit_of_0_waits_its_turn_even_across_a_crash_and_holds_up_no_other_saw(start, state):
    daemon = start(state, "--workers=2", *TWO_SAWS)
    daemon.submit(hard_job("long", time_limit_ms=FOREVER, station="saw-1"))
    daemon.submit(job("behind", time_limit_ms=0, station="saw-1"))
    daemon.submit(job("beside", time_limit_ms=0, station="saw-2"))
    eventually(lambda: ids(daemon, "saw-2") == ["beside"])
    assert ids(daemon) == [] and daemon.status()["queue"]["solving"] == 1
    daemon.kill()

    daemon = start(state, "--workers=2", *TWO_SAWS)
    assert ids(daemon) == []
    daemon.stop()
    assert ids(start(state, *TWO_SAWS)) == ["long", "behind"]


def test_boards_behind_a_long_search_do_not_fill_the_queue(start):
    daemon = start("--max-queue=8")
    daemon.submit(hard_job("long", time_limit_ms=FOREVER))
    for n in range(4):
        assert daemon.submit(job(n, time_limit_ms=0))["ok"]
    daemon.settle()
    assert ids(daemon) == ["long", "0", "1", "2", "3"]
