"""sawline report, and the monitor's use of the same history."""
import contextlib
import csv
import io
import json
import re
import sqlite3
from datetime import datetime, timedelta
from decimal import Decimal

import pytest

from harness import eventually, job

FORMULA = '=1+1,"x"\x1b'


@pytest.fixture
def daemon(start):
    """Has cut 2 pieces of oak, rejected 2 more, and planned 1 of another material."""
    daemon = start()
    pieces, saw = [{"length": 40, "width": 10}], {"kerf": 2.5}
    for name in "ab":
        daemon.plan(job(name, board={"length": 100, "width": 10, "material": "oak", "thickness": 27},
                        pieces=pieces, saw=saw))
    daemon.plan(job("c", board={"length": 40.25, "width": 10, "material": FORMULA}, pieces=pieces, saw=saw))
    daemon.ack(1), daemon.ack(2, "rejected")
    return daemon


def output(daemon, *flags):
    done = daemon.command("report", "--from=1h", *flags)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_a_pipe_gets_the_reply_as_json(daemon):
    reply = json.loads(output(daemon, "--by=saw"))
    assert reply == daemon.ask({"op": "report", "by": "station", "from_unix_ms": reply["from_unix_ms"],
                                "to_unix_ms": reply["to_unix_ms"]})
    assert [row["boards"]["planned"] for row in reply["rows"]] == [3]
    assert json.loads(output(daemon))["by"] == "hour"
    assert json.loads(output(daemon, "--to=30min"))["rows"] == []


def test_text_has_the_total_and_every_table(daemon):
    text = output(daemon, "--format=text")
    lines = [" ".join(line.split()) for line in text.splitlines()]
    assert "Boards 3 planned: 1 cut, 1 rejected, 1 not acknowledged" in lines and "1200.0 85.6% pieces" in lines
    assert "oak, 27 2 1 1 2 2 0 80.0% 0.0% 5.0% 0.0% 0.0% 15.0%" in lines
    assert re.findall(r"^(\w+) +planned", text, re.MULTILINE) == ["hour", "station", "order", "material"]
    assert "\x1b" not in text
    assert "No board was planned" in output(daemon, "--format=text", "--to=30min")


def test_csv_adds_up_and_keeps_text_as_text(daemon):
    text = output(daemon, "--format=csv", "--by=material")
    assert text[0] == "\ufeff"
    other, oak = csv.DictReader(io.StringIO(text[1:]))
    assert (other["material"], other["thickness"], other["area_kerf"]) == ("'" + FORMULA, "", "2.5")
    assert [oak[key] for key in ("material", "thickness", "pieces_rejected", "yield")] == ["oak", "27", "2", "0.8"]
    for row in other, oak:
        assert row["report_from"] < row["report_to"] and row["report_time_zone"]
        whole, *parts = (Decimal(cell) for key, cell in row.items() if key.startswith("area_"))
        assert whole == sum(parts) and len(parts) == 6


def test_the_monitor_serves_the_same_report(daemon, watch):
    monitor = watch(daemon.endpoints["control"])
    monitor.await_line()
    # A fixed span, since the CSV names it and the clock goes on.
    flags = "--by=material", *(f"--{end}={datetime.now() + timedelta(hours=hours):%Y-%m-%d %H:%M}"
                               for end, hours in [("from", -2), ("to", 2)])
    reply = json.loads(output(daemon, *flags))
    query = f"?from={reply['from_unix_ms']}&to={reply['to_unix_ms']}&by=material"
    assert monitor.json("api/report" + query) == reply
    printed = output(daemon, *flags, "--format=csv")
    assert monitor.get("report.csv" + query).text.splitlines() == printed.splitlines()
    assert monitor.get("api/report?by=colour").status == 400


def test_a_wrong_call_says_what_is_wrong(start):
    daemon = start()
    for flags, complaint in [(["--from=teatime"], "--from must be a time such as"),
                             (["--from=today", "--to=2020-01-01"], "--to must be after --from"),
                             (["--by=colour"], "material")]:
        done = daemon.command("report", *flags)
        assert (done.returncode, done.stdout) == (2, "") and complaint in done.stderr


def boards_in(period):
    return period["optimal"] + period["feasible"] + period["fallback"]


def test_a_new_monitor_charts_the_earlier_boards_and_none_twice(start, watch):
    daemon = start()
    plans = [daemon.plan(job(number, board={"length": 200 + number, "width": 100})) for number in range(5)]
    monitor = watch(daemon.endpoints["control"])
    # These race with its subscription and its first reading of the history.
    plans += [daemon.plan(job(number)) for number in range(5, 40)]
    eventually(lambda: boards_in(monitor.json("api/line?minutes=480")["period"]) >= 40)
    plans.append(daemon.plan(job("last")))
    eventually(lambda: [plan["id"] for plan in monitor.json("api/line")["plans"][:1]] == ["last"])
    for minutes in 60, 480:
        line = monitor.json(f"api/line?minutes={minutes}")
        assert boards_in(line["period"]) == sum(map(boards_in, line["points"])) == 41
        assert line["period"]["yield"] == pytest.approx(daemon.ask({"op": "report"})["total"]["yield"])
        slowest = max(plan["elapsed_ms"] for plan in plans)
        assert line["period"]["worst_of_limit"] == pytest.approx(slowest / 200, abs=1e-5)


def test_the_lines_yield_is_the_reports_whenever_the_monitor_began(start, watch):
    daemon = start()
    early = watch(daemon.endpoints["control"])
    early.await_line()
    for number in range(3):
        daemon.plan(job(number, board={"length": 200 + 15 * number, "width": 100}))
    daemon.ack(1, spoilt=[0]), daemon.ack(2, "rejected")
    wanted = pytest.approx(daemon.ask({"op": "report"})["total"]["yield"])
    for monitor in early, watch(daemon.endpoints["control"]):
        eventually(lambda: monitor.json("api/line")["period"]["yield"] == wanted)


def test_the_charts_reach_back_for_hours(start, state, journal, watch):
    daemon = start(state)
    daemon.plan(job())
    daemon.stop()
    with contextlib.closing(sqlite3.connect(journal)) as database, database:
        database.execute("UPDATE sums SET start = start - 7 * 3600")
    monitor = watch(start(state).endpoints["control"])
    eventually(lambda: boards_in(monitor.json("api/line?minutes=480")["period"]) == 1)
    assert [boards_in(point) for point in monitor.json("api/line?minutes=480")["points"]].index(1) in (5, 6, 7)
    assert boards_in(monitor.json("api/line?minutes=60")["period"]) == 0
