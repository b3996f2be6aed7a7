"""Which saw gets a board, and what the daemon tells of its saws and their plans."""
from harness import code, hard_job, job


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


def test_next_seq_is_the_oldest_plan_without_an_ack(start, state):
    daemon = start(state)
    assert saw(daemon)["next_seq"] is None
    for name in "abc":
        daemon.submit(job(name, time_limit_ms=0))
    daemon.settle()
    for seq, expected in (2, 1), (1, 3):
        daemon.ack(seq)
        assert saw(daemon)["next_seq"] == expected
    daemon.kill()
    daemon = start(state)
    assert saw(daemon)["next_seq"] == 3
    daemon.ack(3)
    assert saw(daemon)["next_seq"] is None


def test_an_onlooker_is_not_taken_for_the_saw(start):
    daemon = start()
    assert daemon.ask({"op": "fetch", "station": "saw-1", "observe": True})["ok"]
    assert saw(daemon)["last_contact_s"] is None
    daemon.fetch_all()
    assert saw(daemon)["last_contact_s"] >= 0
