"""`sawline solve` and `replay` with materials and several orders, and the summary at the end."""
import json
from collections import Counter

import pytest

from harness import board, lines, run

KITCHEN = "id,length,width,quantity,material,thickness\nside,100,50,6,oak,20\nback,100,50,1,mdf,6\n"


@pytest.fixture
def cutlist(tmp_path):
    def save(**texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.csv").write_text(text)
        return "--cutlist=" + ",".join(str(tmp_path / f"{name}.csv") for name in texts)
    return save


def solve(jobs, *flags):
    done = run("sawline", "solve", "--work-limit=100000000", *flags, "-", stdin=lines(jobs))
    return [json.loads(line) for line in done.stdout.splitlines()], done.stderr


def made(plan):
    return Counter(f"{placed['cutlist']}/{placed['piece']}" for placed in plan["placements"])


def test_flags_give_the_stock_of_boards_that_give_none(cutlist):
    flag = cutlist(k=KITCHEN)
    jobs = [board(1), board(2, board={"length": 200, "width": 100, "material": "MDF", "thickness": 6})]
    assert [made(plan) for plan in solve(jobs, flag, "--material=Oak", "--thickness=20")[0]] == [
        {"k/side": 4}, {"k/back": 1}]
    assert '"oak" and "mdf"' in solve(jobs, flag)[0][0]["error"]["message"]
    report = json.loads(run("sawline", "replay", flag, "--material=oak", "-", stdin=lines(jobs)).stdout)
    assert report["replay"]["made"] == {"side": 4, "back": 1}


def test_the_first_list_goes_first_and_a_replay_keeps_the_orders_apart(cutlist):
    doors = "id,length,width,quantity\ndoor,100,50,{}\n"
    plans, summary = solve([board(n) for n in range(3)], cutlist(b=doors.format(5), a=doors.format(4)))
    assert [made(plan) for plan in plans] == [{"b/door": 4}, {"b/door": 1, "a/door": 3}, {"a/door": 1}]
    assert summary.endswith("The order b is complete.\nThe order a is complete.\n")
    report = json.loads(run("sawline", "replay", "--kerf=1", "-", stdin=lines(plans)).stdout)
    assert (report["original"]["pieces"], report["replay"]["pieces"]) == (9, 3)


def test_the_summary_counts_the_boards_that_were_used_and_says_why_pieces_are_left(cutlist):
    flag = cutlist(k=KITCHEN + "top,195,50,1,oak,20\n")
    jobs = [board(1, saw={"trim": {"right": 10}}, board={"length": 110, "width": 100}),
            board(2, saw={"trim": {"right": 10}}, defects=[{"x1": 0, "y1": 0, "x2": 200, "y2": 100}])]
    (plan, _), summary = solve(jobs, flag, "--material=oak")
    assert len(plan["cuts"]) == 2 and summary.splitlines()[1:] == [
        "Boards used: 2 of 2, with a yield of 32.3%", "Pieces: 2", "Cuts: 2, with a length of 200 in all",
        "What is left of k:", '    4 x "side", 100 x 50 x 20, oak',
        '    1 x "back", 100 x 50 x 6, mdf; no board was of its material and thickness',
        '    1 x "top", 195 x 50 x 20, oak; it fits no board inside the trim']
    for_people = run("sawline", "solve", flag, "--material=oak", "--format=text", "-", stdin=lines(jobs))
    assert for_people.stdout.endswith(summary) and not for_people.stderr


def test_a_variable_part_does_not_grow_over_a_higher_order(cutlist):
    flag = cutlist(rush="id,length,width,quantity\nrail,600,50,1\n",
                   blocks="id,length,max_length,width,quantity\nblock,100,900,50,1800\n",
                   small="id,length,width,quantity\npeg,20,20,100\n")
    (plan,), _ = solve([board(1, board={"length": 900, "width": 80}, saw={"kerf": 3})], flag)
    assert (made(plan)["rush/rail"], made(plan)["blocks/block"]) == (1, 1) and made(plan)["small/peg"] > 30
