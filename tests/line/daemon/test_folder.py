"""The cut-list folder, as people and their editors treat it."""
import os
import subprocess

import pytest

from harness import board, code, eventually
from workbooks import sheet, workbook


def single(piece):
    return f"id,length,width\n{piece},100,50\n"


def pieces(daemon, name="doors"):
    return [piece["id"] for piece in daemon.status()["orders"].get(name, {}).get("pieces", [])]


def error(daemon, name="doors"):
    return daemon.status()["orders"].get(name, {}).get("error") or ""


def test_files_come_change_and_go(start, lists):
    daemon = start(lists.save())
    assert code(daemon.submit(board("a"))) == "invalid_job"
    lists.save(doors=single("old"))
    eventually(lambda: pieces(daemon) == ["old"])
    assert daemon.plan(board("a"))["pieces"][0]["id"] == "old"
    assert daemon.status()["stations"]["saw-1"]["cutlist"] == "doors"

    (lists.path / "draft").write_text(single("new"))
    (lists.path / "draft").rename(lists.path / "doors.csv")
    (lists.path / "Lids.CSV").write_text(single("lid"))
    eventually(lambda: pieces(daemon) + pieces(daemon, "Lids") == ["new", "lid"])
    assert [piece["id"] for piece in daemon.plan(board("both"))["pieces"]] == ["new", "lid"]

    (lists.path / "doors.csv").unlink()
    eventually(lambda: "doors" not in daemon.status()["orders"])
    assert code(daemon.submit(board("b", cutlist="doors"))) == "unknown_cutlist"
    assert daemon.submit(board("a"))["duplicate"]
    assert daemon.plan(board("b"))["pieces"][0]["id"] == "lid"


def test_a_bad_file_leaves_the_old_list_active(start, state, lists):
    flags = state, lists.save(doors=single("old") + "hinge,,\n")
    daemon = start(*flags)
    assert any("row 3" in warning for warning in daemon.order("doors")["warnings"])
    lists.save(doors="id,length,width\nnew,wide,50\n")
    eventually(lambda: "row 2" in error(daemon) and "length" in error(daemon))
    assert daemon.plan(board("a"))["pieces"][0]["id"] == "old"
    daemon.kill()
    daemon = start(*flags)
    assert "row 2" in error(daemon) and pieces(daemon) == ["old"]
    lists.save(doors=single("new"))
    eventually(lambda: pieces(daemon) == ["new"] and not error(daemon))


def test_a_file_that_is_open_for_writing_is_not_read(start, lists):
    daemon = start(lists.save(doors=single("old")))
    with (lists.path / "doors.csv").open("w") as file:
        print(single("half"), end="", file=file, flush=True)
        eventually(lambda: "still being written" in error(daemon))
        assert pieces(daemon) == ["old"]
        file.write("rest,10,10\n")
    eventually(lambda: pieces(daemon) == ["half", "rest"] and not error(daemon))


def test_a_file_whose_date_is_set_is_not_taken_to_be_open(start, lists):
    daemon = start(lists.save(doors=single("old")))
    lists.save(doors=single("new"))
    subprocess.run(["touch", "-cm", "-d", "yesterday", lists.path / "doors.csv"], check=True)
    eventually(lambda: pieces(daemon) == ["new"] and not error(daemon))


@pytest.mark.parametrize("change, left", [
    (lambda path: subprocess.run(["touch", "-cm", path], check=True), ["new", "last"]),
    (lambda path: os.truncate(path, len(single("new"))), ["new"]),
], ids=["mtime", "truncate"])
@pytest.mark.parametrize("settled", [False, True])
def test_a_change_by_path_is_no_write(start, lists, change, left, settled):
    daemon = start(lists.save(doors=single("old")))
    lists.save(doors=single("new") + "last,10,10\n")
    eventually(lambda: not settled or pieces(daemon) == ["new", "last"])
    change(lists.path / "doors.csv")
    eventually(lambda: pieces(daemon) == left and not error(daemon))


def test_a_writer_is_noticed_past_a_reader_and_from_before_the_start(start, lists):
    flag = lists.save(doors=single("old"))
    with (lists.path / "doors.csv").open("a") as file:
        daemon = start(flag)
        print("half,10,10", file=file, flush=True)
        (lists.path / "doors.csv").read_text()
        eventually(lambda: "still being written" in error(daemon))
        assert pieces(daemon) == ["old"]
    eventually(lambda: pieces(daemon) == ["old", "half"] and not error(daemon))


def test_a_file_that_is_missing_at_the_start_stays_until_a_reload(start, state, lists):
    flags = state, lists.save(doors=single("old"))
    start(*flags).stop()
    (lists.path / "doors.csv").unlink()
    daemon = start(*flags)
    assert "missing" in error(daemon) and daemon.plan(board("a"))["placements"]
    lists.save(lids=single("lid"))
    eventually(lambda: pieces(daemon, "lids"))
    assert [piece["id"] for piece in daemon.plan(board("b"))["pieces"]] == ["old", "lid"]
    daemon.reload()
    eventually(lambda: list(daemon.status()["orders"]) == ["lids"])


def test_a_folder_may_come_late_and_go_away(start, lists):
    daemon = start(f"--cutlist-dir={lists.path}")
    assert "No such file" in daemon.status()["cutlist_dir"]["error"]
    lists.save(doors=single("door"))
    eventually(lambda: pieces(daemon) and daemon.status()["cutlist_dir"]["ok"])
    lists.path.rename(lists.path.with_name("away"))
    eventually(lambda: not daemon.status()["cutlist_dir"]["ok"])
    assert daemon.plan(board("a"))["placements"]


def test_odd_files_are_passed_over_or_explained(start, lists):
    flag = lists.save(twin=single("a"), huge="x" * (5 << 20), empty="")
    for name in ".hidden.csv", "~$doors.csv", ".~lock.doors.csv#", "doors.csv~", "a.txt", "twin.CSV", "t\udcfcr.csv":
        (lists.path / name).write_text(single("b"))
    os.mkfifo(lists.path / "pipe.csv")
    (lists.path / "link.csv").symlink_to("nowhere")
    daemon = start(flag)
    expected = {"twin": "two files", "huge": "over 4 MiB", "empty": "empty", "pipe": "not a regular file",
                "link": "cannot be read"}
    eventually(lambda: all(cause in error(daemon, name) for name, cause in expected.items()) and pieces(daemon, "t?r"))
    assert set(daemon.status()["orders"]) == {*expected, "t?r"}
    assert code(daemon.submit(board("a", cutlist="pipe"))) == "unknown_cutlist"
    (lists.path / "twin.CSV").unlink()
    eventually(lambda: pieces(daemon, "twin") == ["a"])


def test_a_side_file_is_followed(start, lists):
    daemon = start(lists.save(doors="name,code,p,q\nrail,R1,100,50\n"))
    assert "length-column" in error(daemon) and 'C "p", D "q"' in error(daemon)
    side = lists.path / "doors.ini"
    side.write_text("length-column = p\nwidth-column = q\n")
    eventually(lambda: pieces(daemon) == ["rail"] and not error(daemon))
    with side.open("a") as file:
        print("id-column = code", file=file, flush=True)
        eventually(lambda: "still being written" in error(daemon))
        assert pieces(daemon) == ["rail"]
    eventually(lambda: pieces(daemon) == ["R1"] and not error(daemon))
    side.write_text("unit = cubits\n")
    eventually(lambda: "its .ini file: unit must be" in error(daemon))
    side.unlink()
    eventually(lambda: "length-column" in error(daemon))
    assert pieces(daemon) == ["R1"]


def test_a_side_file_alone_is_no_list(start, lists):
    flag = lists.save(doors=single("old"))
    for name in "doors", "notes":
        (lists.path / f"{name}.ini").write_text("default-quantity = 3\n")
    daemon = start(flag)
    assert list(daemon.status()["orders"]) == ["doors"]
    (lists.path / "doors.csv").unlink()
    eventually(lambda: not daemon.status()["orders"])
    lists.save(doors=single("new"))
    eventually(lambda: pieces(daemon) == ["new"])
    assert daemon.order("doors")["pieces"][0]["ordered"] == 3


def test_a_workbook_is_a_list_unless_a_csv_file_has_its_name(start, lists):
    daemon = start(lists.save())
    content = workbook(sheet(["id", "length", "width", "qty"], ["book", 100, 50, 9]))
    (lists.path / "~$doors.xlsx").write_bytes(b"lock")
    (lists.path / "doors.xlsx").write_bytes(content)
    eventually(lambda: pieces(daemon) == ["book"])
    assert daemon.plan(board("a"))["placements"][0]["piece"] == "book"
    (lists.path / "doors.xlsx").write_bytes(content[:-40])
    eventually(lambda: "cut short" in error(daemon))
    lists.save(doors=single("text"))
    eventually(lambda: pieces(daemon) == ["text"] and not error(daemon))
    assert "the workbook of the same name is ignored" in daemon.order("doors")["warnings"][-1]
    (lists.path / "doors.xlsx").write_bytes(content)
    (lists.path / "doors.csv").unlink()
    eventually(lambda: pieces(daemon) == ["book"])
    assert list(daemon.status()["orders"]) == ["doors"]
