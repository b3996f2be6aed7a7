"""Pieces that are spoilt on a board which is cut."""
import shutil
from pathlib import Path

import pytest

from harness import board, eventually, job

SAMPLES = Path(__file__).parent / "journals"
DOORS = "id,length,width,quantity\ndoor,100,50,4\n"


def progress(daemon, order="doors"):
    return [(row["cut"], row["reserved"], row["left"]) for row in daemon.order(order)["pieces"]]


def test_just_the_spoilt_pieces_are_made_again_and_only_once(start, state, lists):
    flags = state, lists.save(doors=DOORS)
    daemon = start(*flags)
    daemon.plan(board("a"))
    for _ in range(2):
        assert daemon.ack(1, spoilt=[2], reason="torn out") == {"ok": True, "made_again": 1}
        assert progress(daemon) == [(3, 0, 1)]
    assert daemon.status()["counters"]["spoilt"] == 1 and not daemon.order("doors")["complete"]
    eventually(lambda: "The reason" in daemon.log.read_text())
    daemon.kill()
    assert daemon.log.read_text().count("spoilt 1 of the pieces of plan 1, for the board a. The reason: torn") == 1

    daemon = start(*flags)
    assert daemon.ack(1)["ok"] and daemon.ack(1, spoilt=[2, 0, 0])["ok"]
    assert (daemon.lookup("a")["spoilt"], progress(daemon)) == ([0, 2], [(2, 0, 2)])
    assert len(daemon.plan(board("b"))["placements"]) == 2
    daemon.ack(2)
    assert progress(daemon) == [(4, 0, 0)]


def test_a_piece_goes_back_to_its_own_order_and_row(start, lists):
    twins = "id,length,width,quantity\nleft,100,50,1\nright,100,50,1\n"
    daemon = start(lists.save(hall=twins, porch=twins))
    placements = daemon.plan(board("a"))["placements"]
    daemon.ack(1, spoilt=[[(one["cutlist"], one["piece"]) for one in placements].index(("porch", "right"))])
    assert (progress(daemon, "hall"), progress(daemon, "porch")) == ([(1, 0, 0)] * 2, [(1, 0, 0), (0, 0, 1)])


def test_a_turned_piece_and_a_variable_part_give_back_what_they_took(start, lists):
    daemon = start(lists.save(blocks="id,length,max_length,width,quantity\nblock,150,300,100,1000\n",
                              turned="id,length,width,quantity,rotate\nflap,100,200,1,yes\n"))
    [block] = daemon.plan(board("a", cutlist="blocks"))["placements"]
    [flap] = daemon.plan(board("b", cutlist="turned"))["placements"]
    assert block["length"] == 200 and flap["rotated"]
    assert [daemon.ack(seq, spoilt=[0])["made_again"] for seq in (1, 2)] == [1, 1]
    assert progress(daemon, "blocks") + progress(daemon, "turned") == [(0, 0, 1000), (0, 0, 1)]


def test_the_reply_says_when_no_order_counts_the_piece(start):
    daemon = start()
    daemon.plan(job())
    assert daemon.ack(1, spoilt=[0])["made_again"] == 0


@pytest.mark.parametrize("result, spoilt, cause", [
    ("cut", [0, 4], "the plan has 4 placements"), ("cut", [-1], ""), ("cut", ["door"], ""), ("cut", 1, ""),
    ("rejected", [0], "needs a result of cut")])
def test_a_wrong_list_acknowledges_nothing(start, lists, result, spoilt, cause):
    daemon = start(lists.save(doors=DOORS))
    daemon.plan(board("a"))
    refusal = daemon.ack(1, result, spoilt=spoilt)["error"]
    assert refusal["field"].startswith("spoilt") and cause in refusal["message"]
    assert daemon.lookup("a")["result"] is None and progress(daemon) == [(0, 4, 0)]


def test_a_rejected_board_has_no_piece_to_spoil(start, lists):
    daemon = start(lists.save(doors=DOORS))
    daemon.plan(board("a"))
    daemon.ack(1, "rejected")
    assert daemon.ack(1, spoilt=[0])["error"]["field"] == "result" and progress(daemon) == [(0, 0, 4)]


def open_sample(start, state, journal, lists, version):
    journal.parent.mkdir(parents=True)
    shutil.copy(SAMPLES / f"version-{version}.sqlite", journal)
    return start(state, lists.save(), "--keep-days=36500")


def test_a_plan_that_waited_through_the_upgrade_can_have_a_spoilt_piece(start, state, journal, lists):
    daemon = open_sample(start, state, journal, lists, 5)
    assert daemon.ack(3, spoilt=[0])["made_again"] == 1


def test_a_journal_of_version_6_keeps_its_spoilt_pieces_and_attempts(start, state, journal, lists):
    lists.save(doors=DOORS.replace(",4", ",10"))
    daemon = open_sample(start, state, journal, lists, 6)
    assert daemon.lookup("a")["spoilt"] == [1] and daemon.lookup("b", attempt=1)["result"] == "rejected"
    assert (daemon.lookup("b")["plan"]["attempt"], progress(daemon)) == (2, [(3, 3, 4)])
    daemon.ack(1, spoilt=[1, 2])
    assert progress(daemon) == [(2, 3, 5)]
