"""Saws that reject or skip their plans, scanners that repeat themselves, and rules in the wrong place."""
import json

import pytest

from harness import board, eventually, job, lines, solve

TWO_SAWS = "--station=saw-1", "--station=saw-2"
DOORS = "id,length,width,quantity\ndoor,100,50,1000\n"


def saw(daemon, name="saw-1"):
    return daemon.status()["stations"][name]


def logged(daemon, text):
    eventually(lambda: text in daemon.log.read_text())


def reject_three(daemon, prefix="bad"):
    for n in range(3):
        assert not saw(daemon)["failing"]
        daemon.ack(daemon.plan(job(f"{prefix}{n}", station="saw-1"))["seq"], "rejected")
    assert saw(daemon)["failing"]


def test_a_failing_saw_gets_only_what_no_other_can_take(start, state):
    daemon = start(state, *TWO_SAWS)
    reject_three(daemon)
    assert daemon.ack(3, "rejected")["ok"] and daemon.status()["counters"]["rejected"] == 3
    logged(daemon, "saw-1 rejected plan 2, for the board bad1")
    logged(daemon, "saw-1 is failing")
    daemon.kill()

    daemon = start(state, *TWO_SAWS)
    assert (saw(daemon)["rejected"], saw(daemon)["rejected_in_a_row"]) == (3, 3)
    assert {daemon.plan(job(n))["station"] for n in "abcd"} == {"saw-2"}
    daemon.ask({"op": "pause", "station": "saw-2"})
    assert daemon.plan(job("last resort"))["station"] == "saw-1"
    daemon.ack(4)
    assert not saw(daemon)["failing"]

    reject_three(daemon, "worse")
    daemon.ask({"op": "resume", "station": "saw-1"})
    assert not saw(daemon)["failing"] and saw(daemon)["rejected"] == 6


def test_a_skipped_or_bad_board_says_nothing_against_its_saw(start):
    daemon = start()
    for number in range(7):
        daemon.plan(job(str(number)))
    daemon.ack(4)
    for seq in 1, 2, 3:
        daemon.ack(seq, "rejected")
    for seq in 5, 6, 7:
        daemon.ack(seq, "rejected", board_at_fault=True)
    assert [saw(daemon)[key] for key in ("rejected", "rejected_in_a_row", "failing")] == [6, 0, False]


def test_boards_that_wait_for_dead_saws_are_an_alarm_also_after_a_restart(start, state, watch):
    flags = state, *TWO_SAWS, "--contact-s=1"
    daemon = start(*flags)
    eventually(lambda: saw(daemon)["silent"] and saw(daemon, "saw-2")["silent"])
    assert not daemon.status()["unattended"]
    daemon.plan(job(station="saw-1"))
    assert daemon.status()["unattended"]
    daemon.stop()

    daemon = start(*flags)
    monitor = watch(daemon.endpoints["control"])
    eventually(lambda: "silent" in monitor.get("healthz").text)
    assert monitor.get("healthz").status == 503
    assert 'sawline_station_silent{station="saw-1"} 1' in monitor.get("metrics").text
    eventually(lambda: daemon.ask({"op": "fetch", "station": "saw-2"}) and monitor.get("healthz").status == 200)


def test_skipped_plans_are_shown_are_no_backlog_and_can_be_settled(start, state, lists):
    daemon = start(state, *TWO_SAWS, lists.save(doors=DOORS))
    for n in range(1, 7):
        daemon.plan(board(f"b{n}", station="saw-1"))
    daemon.ack(2), daemon.ack(5), daemon.ack(3)
    assert (saw(daemon)["skipped"], saw(daemon)["unacknowledged"]) == (2, 3)
    logged(daemon, "`sawline settle saw-1` lists them")
    for name in "xy":
        daemon.plan(job(name, station="saw-2"))
    daemon.ask({"op": "fetch", "station": "saw-2"})
    assert daemon.plan(job("next"))["station"] == "saw-1"

    def settle(*flags):
        return daemon.command("settle", "--format=text", *flags, "saw-1").stdout.splitlines()

    assert settle() == ["saw-1 #1  b1: has no ack", "saw-1 #4  b4: has no ack"]
    assert settle("--as=cut", "--seq=4") == ["saw-1 #4  b4: settled as cut"]
    assert settle("--as=rejected") == ["saw-1 #1  b1: settled as rejected"]
    assert settle("--as=rejected") == ["saw-1 has no such plan without an ack"]
    assert [daemon.order("doors")["pieces"][0][key] for key in ("reserved", "cut")] == [4, 16]
    assert len(settle("--as=rejected", "--all")) == 2
    assert [saw(daemon)[key] for key in ("skipped", "unacknowledged", "rejected", "failing")] == [0, 0, 3, False]


def test_settling_a_lost_saw_returns_the_pieces_of_dropped_plans_too(start, state, lists):
    daemon = start(state, "--max-journal-mib=1", lists.save(doors=DOORS))
    for n in range(120):
        daemon.submit(board(n, meta={"photo": bytes(10_000)}, time_limit_ms=0))
    daemon.settle()
    eventually(lambda: saw(daemon)["dropped_unacknowledged"] > 0)
    replies = [json.loads(line) for line in daemon.command("settle", "--as=rejected", "--all", "saw-1").stdout.split()]
    assert [plan["seq"] for reply in replies for plan in reply["plans"]] == list(range(1, 121))
    assert replies[0]["plans"][0]["id"] is None and daemon.order("doors")["pieces"][0]["left"] == 1000


def test_a_retry_of_a_board_that_was_cut_is_warned_of(start):
    daemon = start()
    daemon.plan(job(1))
    assert "warning" not in daemon.submit(job(1))
    daemon.ack(1)
    assert "already cut" in daemon.submit(job(1))["warning"]
    daemon.push(job(1))
    eventually(lambda: daemon.status()["counters"]["already_cut"] == 2)
    logged(daemon, "1: the job repeats plan 1 of saw-1, which was already cut")


@pytest.mark.parametrize("bad", [job(saw={"kerff": 3}), job(station="nowhere"), "not a map"])
def test_refusing_most_boards_is_an_alarm(start, watch, bad):
    daemon = start()
    monitor = watch(daemon.endpoints["control"])
    daemon.plan(job("good"))
    for _ in range(5):
        assert daemon.status()["refusing"] is None
        daemon.submit(bad)
    assert "5 of the last 6 boards" in daemon.status()["refusing"]
    eventually(lambda: "refuses most" in monitor.get("healthz").text)
    assert monitor.get("healthz").status == 503
    logged(daemon, "refusing most boards")
    for n in range(4):
        daemon.submit(job(n))
    eventually(lambda: monitor.get("healthz").status == 200)


def test_the_monitor_exports_rejections_and_fails_with_the_last_saw(start, watch):
    daemon = start(*TWO_SAWS)
    monitor = watch(daemon.endpoints["control"])
    reject_three(daemon)
    eventually(lambda: 'sawline_station_failing{station="saw-1"} 1' in monitor.get("metrics").text)
    assert 'sawline_station_rejected_plans_total{station="saw-1"} 3' in monitor.get("metrics").text
    assert monitor.get("healthz").status == 200
    daemon.ask({"op": "pause", "station": "saw-2"})
    eventually(lambda: "keeps rejecting" in monitor.get("healthz").text)


@pytest.mark.parametrize("fields, warning", [
    ({"kerf": 3}, "kerf is ignored: it belongs in saw"),
    ({"Max_Stages": 2}, "Max_Stages is ignored: it belongs in saw"),
    ({"machine": {"trim": 5}}, "machine is ignored: the saw's rules belong in saw"),
    ({"Saw": {"kerf": 3}}, "Saw is ignored: keys are in lower case"),
    ({"rotate": True}, "rotate is ignored: it belongs in each piece"),
])
def test_a_rule_in_the_wrong_place_is_accepted_with_a_warning(start, fields, warning):
    daemon = start()
    plan = daemon.plan(job(**fields))
    assert plan["warnings"] == solve(lines([job(**fields)]))[1][0]["warnings"] == [warning]
    assert plan["saw"]["kerf"] == 0
    logged(daemon, warning)


def test_keys_beside_the_job_are_warned_of_and_a_sender_s_own_are_not(start):
    daemon = start()
    assert "warnings" not in daemon.plan(job("own", operator="a", kerf=None, meta={"kerf": 3}))
    daemon.ask({"op": "submit", "job": job(), "saw": {"kerf": 3}})
    daemon.settle()
    assert daemon.fetch_all()[1]["warnings"] == ["saw is ignored: it belongs in the job"]
