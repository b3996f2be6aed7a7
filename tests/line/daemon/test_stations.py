"""Which saw gets a board, and what the daemon tells of its saws and their plans."""
from harness import board, code, hard_job, job


def saw(daemon, name="saw-1"):
    return daemon.status()["stations"][name]


def test_lookup_follows_a_job(start):
    daemon = start("--time-limit-ms=70")

    def lookup(name):
        return daemon.ask({"op": "lookup", "id": name})

    assert lookup("7") == {"ok": True, "plan": None, "pending": False, "result": None}
    daemon.submit(job(7))
    daemon.settle()
    plan, = daemon.fetch_all()
    assert plan["time_limit_ms"] == 70
    assert lookup(7) == {"ok": True, "plan": plan, "pending": False, "result": None}
    daemon.ack(1, "rejected")
    assert lookup("7")["result"] == "rejected"
    daemon.submit(hard_job("slow", time_limit_ms=600000))
    assert lookup("slow") == {"ok": True, "plan": None, "pending": True, "result": None}
    assert code(lookup(None)) == "invalid_job"


def test_next_seq_is_the_plan_after_the_highest_ack(start, state):
    daemon = start(state)
    assert saw(daemon)["next_seq"] is None
    for name in "abc":
        daemon.submit(job(name, time_limit_ms=0))
    daemon.settle()
    for seq, expected in (2, 3), (1, 3):
        daemon.ack(seq)
        assert saw(daemon)["next_seq"] == expected
    daemon.kill()
    daemon = start(state)
    assert saw(daemon)["next_seq"] == 3
    daemon.plan(job("d", time_limit_ms=0))
    daemon.ack(4)
    assert (saw(daemon)["next_seq"], saw(daemon)["unacknowledged"]) == (None, 1)
    daemon.plan(job("e", time_limit_ms=0))
    assert saw(daemon)["next_seq"] == 5


def test_an_onlooker_is_not_taken_for_the_saw(start):
    daemon = start()
    assert daemon.ask({"op": "fetch", "station": "saw-1", "observe": True})["ok"]
    assert saw(daemon)["last_contact_s"] is None
    daemon.fetch_all()
    assert saw(daemon)["last_contact_s"] >= 0


def route(daemon, *jobs):
    return "".join(daemon.plan({**one, "time_limit_ms": 0})["station"] for one in jobs)


def test_saws_that_were_heard_from_come_first_and_then_the_least_backlog(start):
    daemon = start("--station=a", "--station=b", "--station=c", "--contact-s=3600")
    assert route(daemon, *map(job, range(6))) == "abcabc"
    daemon.fetch_all("b")
    assert route(daemon, job(6), job(7)) == "bb"
    daemon.ack(1, station="c")
    assert route(daemon, *map(job, range(8, 12))) == "cccb"


def test_contact_wears_off(start):
    daemon = start("--station=a", "--station=b", "--contact-s=0")
    daemon.fetch_all("b")
    assert route(daemon, *map(job, range(4))) == "abab"


def test_a_board_goes_only_to_a_saw_that_can_take_it(start, state, config):
    flags = state, config("[station a]\nmax_board.length = 200\n[station b]\nmax_board.width = 100\n")
    daemon = start(*flags)
    long, wide = {"length": 201, "width": 100}, {"length": 200, "width": 101}
    assert route(daemon, job(1, board=long), job(2, board=long), job(3, board=wide)) == "bba"
    assert code(daemon.submit(job(board={"length": 201, "width": 101}))) == "too_large"
    error = daemon.submit(job(board=long, station="a"))["error"]
    assert error == {"code": "too_large", "field": "board.length", "message": "is over the 200 that a takes"}

    assert daemon.command("pause", "b").returncode == 0
    assert daemon.command("pause", "z").returncode == 1
    daemon.kill()
    daemon = start(*flags)
    assert saw(daemon, "b")["paused"] and not saw(daemon, "a")["paused"]
    assert route(daemon, *map(job, range(4, 8))) == "aaaa"
    assert code(daemon.submit(job(board=long))) == code(daemon.submit(job(station="b"))) == "busy"
    assert daemon.submit(job(1, board=long, time_limit_ms=0))["duplicate"]
    assert daemon.ack(1, station="b")["ok"]
    assert daemon.command("resume", "b").returncode == 0
    assert route(daemon, job(board=long)) == "b"


def test_the_job_then_its_station_then_the_line_give_the_pieces(start, config, lists):
    lists.save(**{name: f"id,length,width,quantity\n{name},200,100,2\n" for name in ("line", "own", "named")})
    daemon = start(config("[daemon]\ncutlist-dir = lists\ncutlist = line\n"
                          "[station a]\n[station b]\ncutlist = own\n[station c]\ncutlist = absent\n"))
    assert [saw(daemon, name)["cutlist"] for name in "abc"] == ["line", "own", "absent"]
    assert "c is set to the cut list absent, which is not active" in daemon.log.read_text()
    jobs = job(1, station="b"), board(2, station="b", cutlist="named"), board(3, station="b"), board(4, station="a")
    assert [daemon.plan(one)["placements"][0]["piece"] for one in jobs] == ["door", "named", "own", "line"]
    assert code(daemon.submit(board(5, station="c"))) == "unknown_cutlist"
    # b has the longer backlog, but a's order is complete after one more board.
    assert route(daemon, board(6), board(7)) == "ab"
