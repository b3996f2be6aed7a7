"""The sums of the `report` request, against those of the plans themselves."""
import calendar
import contextlib
import itertools
import json
import os
import random
import resource
import shutil
import sqlite3
import time
from collections import Counter
from fractions import Fraction
from pathlib import Path

import msgpack
import pytest
import zmq

from harness import board, code, eventually, hard_job, job, limit_files, run

HERE = Path(__file__).parent
AREAS = "pieces", "offcuts", "trim", "kerf", "defects", "waste"
GROUPINGS = "hour", "day", "station", "order", "material"
DOORS = "id,length,width,quantity\ndoor,100,50,100\n"


def split(plan):
    """Cuts the board into cells along every edge in the plan, and gives each to the first thing that covers it."""
    def exact(*numbers):
        return [round(number * 10**6) for number in numbers]

    def corners(rect):
        return exact(rect["x1"], rect["y1"], rect["x2"], rect["y2"])

    def placed(piece):
        x, y, along, across = exact(piece["x"], piece["y"], piece["length"], piece["width"])
        return x, y, x + along, y + across

    def blade(cut):
        x1, y1, x2, y2 = corners(cut["panel"])
        at, kerf = exact(cut["at"], saw.get(cut["kind"] + "_kerf", saw["kerf"]))
        if cut["kind"] == "cross":
            return max(x1, at), y1, min(x2, at + kerf), y2
        return x1, max(y1, at), x2, min(y2, at + kerf)

    saw = plan["saw"]
    length, width = exact(plan["board"]["length"], plan["board"]["width"])
    left, right, bottom, top = exact(*(saw["trim"][side] for side in ("left", "right", "bottom", "top")))
    if plan.get("spare"):
        return dict.fromkeys(AREAS, 0)
    layers = {"pieces": [placed(piece) for piece in plan["placements"]],
              "offcuts": [corners(offcut) for offcut in plan.get("offcuts", [])],
              "trim": [(0, 0, left, width), (length - right, 0, length, width),
                       (0, 0, length, bottom), (0, width - top, length, width)],
              "kerf": [blade(cut) for cut in plan["cuts"]],
              "defects": [corners(defect) for defect in plan["defects"]],
              "waste": [(0, 0, length, width)]}
    rects = [(name, *rect) for name in AREAS for rect in layers[name]]
    areas = Counter()
    for x1, x2 in itertools.pairwise(sorted({x for rect in rects for x in rect[1::2] if 0 <= x <= length})):
        column = [(name, low, high) for name, start, low, end, high in rects if start <= x1 < end]
        for y1, y2 in itertools.pairwise(sorted({y for rect in column for y in rect[1:] if 0 <= y <= width})):
            areas[next(name for name, low, high in column if low <= y1 < high)] += (x2 - x1) * (y2 - y1)
    return {name: Fraction(areas[name], 10**12) for name in AREAS}


def split_all(plans):
    splits = [split(plan) for plan in plans]
    return {name: sum(one[name] for one in splits) for name in AREAS}


def report(daemon, by="hour", **span):
    """Checks that everything in it adds up."""
    reply = daemon.ask({"op": "report", "by": by, **span})
    assert reply["ok"], reply
    for figures in reply["total"], *reply["rows"]:
        assert all(type(area) is int and 0 <= area < 10**15 for area in figures["area"].values())
        assert figures["area"]["boards"] == sum(figures["area"][name] for name in AREAS)
    for group in "boards", "pieces", "area":
        for key, total in reply["total"][group].items():
            assert total == sum(row[group][key] for row in reply["rows"])
    return reply


def areas(reply, figures=None):
    return {name: (figures or reply["total"])["area"][name] * Fraction(str(reply["area_unit"])) for name in AREAS}


def total(daemon):
    """Which is the same however the rows are made."""
    totals = [report(daemon, by)["total"] for by in GROUPINGS]
    totals += [report(daemon, "second", from_unix_ms=int(time.time() - 3600) * 1000)["total"]]
    assert totals == [totals[0]] * len(totals)
    return totals[0]


def outcomes(daemon):
    """Of the boards: cut, rejected and unacknowledged."""
    boards = total(daemon)["boards"]
    assert boards["planned"] == boards["cut"] + boards["rejected"] + boards["unacknowledged"]
    return boards["cut"], boards["rejected"], boards["unacknowledged"]


def sql(journal, script):
    with contextlib.closing(sqlite3.connect(journal)) as database:
        database.executescript(script)


def forget_sums(journal):
    """Moves the jobs, plans and remakes into an empty journal of the format before them."""
    newer = journal.rename(journal.with_name("newer"))
    shutil.copy(HERE / "journals" / "version-4.sqlite", journal)
    with contextlib.closing(sqlite3.connect(journal)) as database, database:
        database.execute("ATTACH ? AS newer", [str(newer)])
        tables = [name for name, in database.execute("SELECT name FROM main.sqlite_schema WHERE type = 'table'")]
        for table in tables:
            database.execute(f"DELETE FROM main.{table}")
        for table in "jobs", "plans", "base_lists", "plan_pieces", "remakes", "stations":
            columns = ", ".join(row[1] for row in database.execute(f"PRAGMA main.table_info({table})"))
            database.execute(f"REPLACE INTO main.{table} SELECT {columns} FROM newer.{table}")
    newer.unlink()


def awkward_job(dice):
    scale = dice.choice((1, 1, 0.125, 0.01))

    def size(low, high):
        return round(dice.randint(low, high) * scale, 6)

    saw = {"kerf": size(0, 6), "trim": {side: size(0, 8) for side in ("left", "right", "bottom", "top")}}
    rules = {"rip_kerf": size(0, 9), "defect_margin": size(0, 3), "min_waste": size(0, 5),
             "min_offcut": {"length": size(2, 30), "width": size(2, 20)}}
    spots = [(dice.randint(-15, 150), dice.randint(-15, 90)) for _ in range(dice.randint(0, 9))]
    return {"board": {"length": size(40, 160), "width": size(12, 90)},
            "saw": saw | {key: rule for key, rule in rules.items() if dice.random() < 0.5},
            "defects": [{"x1": size(x, x), "y1": size(y, y), "x2": size(x, x + 40), "y2": size(y, y + 25),
                         "class": dice.choice(("knot", "rot"))} for x, y in spots],
            "pieces": [{"length": size(10, 60), "width": size(8, 30), "quantity": dice.randint(1, 5),
                        "allow": dice.choice(([], ["knot"]))} for _ in range(3)]}


def test_each_board_is_split_as_its_plan_saws_it_and_so_is_an_older_journal(start, state, journal):
    dice = random.Random(5)
    jobs = [json.loads(line) for suite in ("rules", "saws")
            for line in (HERE.parent / "solve" / "boards" / f"{suite}.jsonl").read_text().splitlines()]
    jobs += [awkward_job(dice) for _ in range(150)]
    daemon = start(state)
    for number, one in enumerate(jobs):  # a material for each, to give it a row of its own
        assert daemon.submit(one | {"id": number, "board": one["board"] | {"material": f"{number:03}"},
                                    "time_limit_ms": 20})["ok"]
    daemon.settle()
    plans, reply = daemon.fetch_all(), report(daemon, "material")
    assert [areas(reply, row) for row in reply["rows"]] == [split(plan) for plan in plans]
    assert min(areas(reply).values()) > 0
    for seq in range(1, 100):
        daemon.ack(seq, "cut" if seq % 3 else "rejected")
    before = report(daemon, "material")
    assert areas(before) == split_all(plan for plan in plans if plan["seq"] % 3 or plan["seq"] >= 100)
    daemon.stop()

    forget_sums(journal)
    after = report(start(state), "material")
    for old, new in zip(before["rows"], after["rows"], strict=True):
        assert new.pop("plans") == pytest.approx(old.pop("plans"), abs=1e-4) and new == old


def test_the_largest_boards_add_up_in_a_larger_unit(start):
    daemon = start("--max-queue=2000")
    side = 999999.999999
    for number in range(1100):
        daemon.push(job(number, board={"length": side, "width": side, "material": f"{number % 7}"}, saw={"kerf": 0.3},
                        pieces=[{"length": 600000.000001, "width": side}], time_limit_ms=0))
    eventually(lambda: daemon.status()["counters"]["planned"] == 1100)
    reply, one = report(daemon, "material"), split(daemon.ask({"op": "lookup", "id": 0})["plan"])
    assert reply["area_unit"] == 10 and reply["total"] == total(daemon)
    assert all(abs(area - 1100 * one[name]) <= 5 for name, area in areas(reply).items())


def test_orders_that_share_a_board_divide_its_waste(start, lists):
    daemon = start(lists.save(rush="id,length,width,quantity\na,40,100,1\n",
                              stock="id,length,width,quantity\na,60,100,2\n"))
    plan = daemon.plan(board("shared", saw={"kerf": 4}))
    daemon.plan(job("too small", board={"length": 10, "width": 10}, defects=[]))
    daemon.ack(1)
    assert Counter(piece["cutlist"] for piece in plan["placements"]) == {"rush": 1, "stock": 2}
    none, rush, stock = report(daemon, "order")["rows"]
    assert (none["name"], none["boards"]["planned"], none["area"]["waste"]) == (None, 1, 100)
    assert [(row["name"], row["boards"]["cut"], row["boards"]["shared"], row["pieces"]["made"], row["yield"])
            for row in (rush, stock)] == [("rush", 0, 1, 1, 0.8), ("stock", 1, 0, 2, 0.8)]
    assert [(row["area"]["pieces"], row["area"]["kerf"]) for row in (rush, stock)] == [(4000, 300), (12000, 900)]
    assert outcomes(daemon) == (1, 0, 1)


def test_a_material_is_one_row_however_it_is_spelt_and_remakes_count_with_it(start, state, journal, lists):
    flags = state, lists.save(doors="id,length,width,quantity,material,thickness\ndoor,100,50,100,OAK,27\n")
    daemon = start(*flags)
    for name, material, thickness in ("a", "Oak", 27), ("b", " oak ", 27), ("c", "oak", 20.5), ("d", None, None):
        daemon.plan(job(name, board={"length": 200, "width": 100, "material": material, "thickness": thickness}))
    for _ in range(2):
        assert daemon.ask({"op": "remake", "cutlist": "doors", "piece": "door", "count": 3, "request_id": "r"})["ok"]

    def rows(by):
        return [(row["name"], row.get("thickness"), row["boards"]["planned"], row["pieces"]["remade"])
                for row in report(daemon, by)["rows"]]

    for is_migrated in False, True:
        assert rows("material") == [(None, None, 1, 0), ("oak", 20.5, 1, 0), ("Oak", 27, 2, 3)]
        assert rows("order") == [(None, None, 4, 0), ("doors", None, 0, 3)]
        assert rows("station") == [(None, None, 0, 3), ("saw-1", None, 4, 0)]
        if not is_migrated:
            daemon.stop()
            forget_sums(journal)
            daemon = start(*flags)


def test_each_outcome_counts_once(start, state, lists):
    flags = state, lists.save(doors=DOORS)
    daemon = start(*flags)
    for name in "abcde":
        daemon.plan(board(name))
    daemon.submit(board("a"))
    daemon.ack(1), daemon.ack(1), daemon.ack(1, "rejected"), daemon.ack(4, "rejected"), daemon.ack(9)
    assert outcomes(daemon) == (1, 1, 3)
    daemon.kill()

    daemon = start(*flags)
    daemon.ack(4, "rejected")
    for _ in range(2):
        daemon.ask({"op": "settle", "station": "saw-1", "result": "cut"})
        daemon.ask({"op": "replan", "id": "d"})
        daemon.settle()
        assert outcomes(daemon) == (3, 1, 2)
    daemon.ack(2), daemon.ack(6)
    figures = total(daemon)
    assert figures["pieces"] == {"planned": 24, "made": 16, "rejected": 4, "unacknowledged": 4, "spoilt": 0,
                                 "remade": 0}
    assert figures["pieces"]["made"] == daemon.order("doors")["pieces"][0]["cut"]
    assert (figures["area"]["boards"], figures["yield"]) == (5 * 200 * 100, 1)


def test_kills_neither_lose_a_board_nor_count_it_twice(start, state):
    dice, names = random.Random(3), itertools.count()
    for _ in range(4):
        daemon = start(state)
        daemon.push(*(job(next(names), time_limit_ms=0) for _ in range(200)))
        for _ in range(dice.randint(5, 25)):
            daemon.ack(dice.randint(1, 60), dice.choice(("cut", "rejected")))
        daemon.kill()
    daemon = start(state)
    daemon.settle()
    plans = daemon.fetch_all()
    results = [daemon.ask({"op": "lookup", "id": plan["id"]})["result"] for plan in plans]
    assert plans and outcomes(daemon) == tuple(results.count(result) for result in ("cut", "rejected", None))


def test_a_plan_that_waited_for_the_disk_counts_once(start, state):
    daemon = start(state)
    daemon.plan(job("before"))
    daemon.submit(hard_job("during", time_limit_ms=1000))
    limit_files(daemon, 0)
    assert code(daemon.ack(1)) == "storage"
    eventually(lambda: daemon.status()["queue"]["solving"] == 0)
    assert total(daemon)["boards"]["unacknowledged"] == len(daemon.fetch_all())
    limit_files(daemon, resource.RLIM_INFINITY)
    daemon.settle()
    assert outcomes(daemon) == (0, 0, 2)


def test_the_sums_outlast_retention_and_take_a_late_ack(start, state):
    daemon = start(state, "--keep-days=0", "--max-journal-mib=1")
    plans = [daemon.plan(job(number, time_limit_ms=0)) for number in range(3)]
    daemon.ack(1)
    daemon.plan(job("huge", meta={"photo": bytes(900_000)}))
    eventually(lambda: [plan["id"] for plan in daemon.fetch_all()] == ["huge"])
    daemon.ack(4, "rejected")
    assert outcomes(daemon) == (1, 1, 2)
    daemon.ack(2, "rejected"), daemon.ack(2, "rejected"), daemon.ack(2), daemon.ack(1, "rejected")
    assert outcomes(daemon) == (1, 2, 1)
    assert areas(report(daemon)) == split_all([plans[0], plans[2]])


def test_the_sums_take_no_room_from_plans_and_a_saw_that_never_answers_does_not_fill_the_disk(start, state, journal):
    daemon = start(state, "--max-journal-mib=1", "--max-queue=4000")
    for number in range(3000):
        daemon.push(job(number, board={"length": 50, "width": 40, "material": f"{number:0200}"}, time_limit_ms=0))
    eventually(lambda: daemon.status()["counters"]["planned"] == 3000)
    eventually(lambda: daemon.status()["stations"]["saw-1"]["dropped_unacknowledged"] > 2000)
    eventually(lambda: daemon.status()["journal"]["bytes"] <= 1 << 20)
    assert len(daemon.fetch_all()) > 100 and len(report(daemon, "material")["rows"]) == 3000
    with contextlib.closing(sqlite3.connect(journal)) as database:
        [(counted, real)] = database.execute(
            "SELECT pages, (SELECT count(*) FROM dbstat WHERE name = 'sums') FROM sums_size")
    assert counted + 1 == real > 256


def backdated(start, state, journal, moments, zone):
    """A daemon in that zone, whose journal has a board at each of the Unix times."""
    daemon = start(state)
    for number in range(len(moments)):
        daemon.submit(job(number, time_limit_ms=0))
    daemon.settle()
    daemon.stop()
    forget_sums(journal)
    sql(journal, "".join(f"UPDATE plans SET planned_ms = {int(moment * 1000)} WHERE seq = {seq};"
                         for seq, moment in enumerate(moments, 1)))
    return start(state, env={**os.environ, "TZ": zone})


def counts(reply):
    return [(row["name"], row["boards"]["planned"]) for row in reply["rows"]]


def test_hours_and_days_are_those_of_the_local_clock(start, state, journal):
    # Newfoundland is 3:30 behind, and put its clocks back from 2:00 to 1:00 at 4:30 UTC.
    utc = calendar.timegm((2023, 11, 5, 0, 0, 0))
    moments = [utc + 60 * minutes for minutes in (149, 150, 210, 269, 270, 1649, 1650)]
    daemon = backdated(start, state, journal, moments, "NST3:30NDT,M3.2.0,M11.1.0")
    assert counts(report(daemon)) == [("2023-11-04 23:00", 1), ("2023-11-05 00:00", 1), ("2023-11-05 01:00", 2),
                                      ("2023-11-05 01:00", 1), ("2023-11-05 23:00", 1), ("2023-11-06 00:00", 1)]
    days = report(daemon, "day")
    assert counts(days) == [("2023-11-04", 1), ("2023-11-05", 5), ("2023-11-06", 1)]
    assert days["rows"][1]["to_unix_ms"] - days["rows"][1]["from_unix_ms"] == 25 * 3600_000
    shift = report(daemon, from_unix_ms=(utc + 215 * 60) * 1000, to_unix_ms=(utc + 275 * 60) * 1000)
    assert (shift["from"], shift["to"]) == ("2023-11-05 01:00:00 -0230", "2023-11-05 01:00:00 -0330")
    assert shift["total"]["boards"]["planned"] == 2 and shift["time_zone"] in ("NST", "NDT")


def test_a_span_of_the_last_day_is_exact_to_the_second(start, state, journal):
    dice, now = random.Random(4), int(time.time())
    moments = [now - 4000 + dice.randrange(3000_000) / 1000 for _ in range(60)]
    daemon = backdated(start, state, journal, moments, "UTC")
    for _ in range(40):
        first, last = sorted(int(dice.choice(moments)) + dice.randint(0, 1) for _ in range(2))
        for by in "minute", "hour", "order":
            reply = report(daemon, by, from_unix_ms=first * 1000, to_unix_ms=last * 1000)
            assert reply["total"]["boards"]["planned"] == sum(first <= moment < last for moment in moments)


def test_sums_by_the_second_are_dropped_after_a_day_of_work(start, state, journal):
    daemon = start(state)
    daemon.plan(job())
    daemon.stop()
    sql(journal, "UPDATE sums SET start = start - 2 * 86400; UPDATE tallies SET second = second - 2 * 86400;"
                 "WITH RECURSIVE quarters(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM quarters WHERE n < 110)"
                 " INSERT INTO sums SELECT span, kind, start + n * 900, name, thickness, spelling, figures"
                 " FROM quarters, sums WHERE span = 900")
    daemon = start(state)
    daemon.ack(1)
    with contextlib.closing(sqlite3.connect(journal)) as database:
        eventually(lambda: database.execute("SELECT DISTINCT span FROM sums").fetchall() == [(900,)])
    assert report(daemon)["total"]["boards"]["cut"] == 1


def test_a_clock_that_was_ahead_for_a_while_costs_no_count(start, state, journal):
    def move_clock(days):
        """By moving all that is stored the other way."""
        sql(journal, f"UPDATE sums SET start = start - {days} * 86400;"
                     f"UPDATE tallies SET second = second - {days} * 86400")

    daemon = start(state)
    for name in "ab":
        daemon.plan(job(name))
    daemon.stop()
    move_clock(2)
    daemon = start(state)
    daemon.ack(1)
    daemon.stop()
    move_clock(-2)
    daemon = start(state)
    daemon.ack(2, "rejected")
    assert outcomes(daemon) == (1, 1, 0)


def test_a_spoilt_piece_is_waste_and_a_spare_board_is_not_used_up(start, lists):
    daemon = start(lists.save(doors="id,length,width,quantity\ndoor,100,50,4\n"))
    daemon.plan(board("full"))
    assert daemon.plan(board("spare"))["spare"]
    daemon.ack(2)
    for _ in range(2):
        daemon.ack(1, spoilt=[2])
    figures = total(daemon)
    assert figures["pieces"] == {"planned": 4, "made": 3, "rejected": 1, "unacknowledged": 0, "spoilt": 1, "remade": 0}
    assert (figures["area"]["boards"], figures["area"]["waste"], figures["yield"]) == (20000, 5000, 0.75)


@pytest.fixture
def long_history(start, state, journal):
    """A daemon that has planned a board in each of 20,000 hours."""
    daemon = start(state)
    daemon.plan(job())
    daemon.stop()
    sql(journal, "WITH RECURSIVE hours(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM hours WHERE n < 19999)"
                 " INSERT INTO sums SELECT span, kind, start - n * 3600, name, thickness, spelling, figures"
                 " FROM hours, sums WHERE span = 900")
    return start(state)


def test_a_long_report_is_whole_or_refused(long_history):
    assert [report(long_history, by)["total"]["boards"]["planned"] for by in ("day", "order")] == [20000] * 2
    refusal = long_history.ask({"op": "report"})["error"]
    assert (refusal["code"], refusal["field"]) == ("too_large", "by")


def test_the_daemon_may_stop_during_reports(long_history, socket):
    dealer = socket(zmq.DEALER, long_history.endpoints["control"])
    for _ in range(4):
        dealer.send(msgpack.packb({"op": "report", "by": "day"}))
    assert long_history.submit(job("meanwhile"))["ok"]
    long_history.stop()


def test_a_bad_request_names_its_field(start):
    daemon = start()
    assert report(daemon)["rows"] == [] and total(daemon)["yield"] is None
    for fields, field in [({"by": "colour"}, "by"), ({"from_unix_ms": -1}, "from_unix_ms"),
                          ({"to_unix_ms": "noon"}, "to_unix_ms"), ({"to_unix_ms": 2**53}, "to_unix_ms"),
                          ({"from_unix_ms": 2, "to_unix_ms": 1}, "to_unix_ms"), ({"by": "minute"}, "from_unix_ms")]:
        assert daemon.ask({"op": "report", **fields})["error"]["field"] == field


@pytest.mark.parametrize("sample", sorted((HERE / "journals").glob("*.sqlite")), ids=lambda path: path.stem)
def test_the_plans_of_every_format_are_counted_and_replayed(start, state, journal, lists, sample):
    journal.parent.mkdir(parents=True)
    shutil.copy(sample, journal)
    assert run("sawline", "replay", state, "--time-limit-ms=0").returncode == 0
    daemon = start(state, lists.save(), "--keep-days=36500")
    daemon.settle()
    with contextlib.closing(sqlite3.connect(journal)) as database:
        results = {(station, seq): result for station, seq, result in
                   database.execute("SELECT station, seq, result FROM plans")}
    plans = [plan for station in {station for station, _ in results} for plan in daemon.fetch_all(station)]
    reply = report(daemon, "order", to_unix_ms=4 * 10**12)
    wanted = split_all(plan for plan in plans if results[plan["station"], plan["seq"]] != "rejected")
    spoilt = sum(plan["placements"][place]["length"] * plan["placements"][place]["width"] for plan in plans
                 for place in daemon.lookup(plan["id"], attempt=plan.get("attempt", 1)).get("spoilt", []))
    assert areas(reply) == wanted | {"pieces": wanted["pieces"] - spoilt, "waste": wanted["waste"] + spoilt}
    assert [reply["total"]["boards"][key] for key in ("cut", "rejected", "unacknowledged")] == [
        list(results.values()).count(result) for result in ("cut", "rejected", None)]
    assert any(row["name"] for row in reply["rows"]) == any("pieces" in plan for plan in plans)


def test_a_damaged_plan_does_not_stop_the_upgrade(start, state, journal):
    daemon = start(state)
    plans = [daemon.plan(job(name)) for name in "ab"]
    daemon.stop()
    forget_sums(journal)
    sql(journal, "UPDATE plans SET body = x'c1' WHERE seq = 1")
    daemon = start(state)
    assert outcomes(daemon) == (0, 0, 2) and areas(report(daemon)) == split(plans[1])


def test_a_journal_of_version_5_keeps_its_sums_and_tallies(start, state, journal, lists):
    journal.parent.mkdir(parents=True)
    shutil.copy(HERE / "journals" / "version-5.sqlite", journal)
    daemon = start(state, lists.save(), "--keep-days=36500")
    daemon.ack(3, "rejected")
    reply = report(daemon, "order", to_unix_ms=4 * 10**12)
    assert [(row["name"], row["boards"]["rejected"], row["pieces"]["made"], row["pieces"]["remade"])
            for row in reply["rows"]] == [("doors", 2, 3, 2), ("rush", 0, 2, 0)]
    assert areas(reply) == split(daemon.fetch_all()[0])
