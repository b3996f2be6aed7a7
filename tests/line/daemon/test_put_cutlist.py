"""The daemon's own changes to its folder: `put_cutlist` and `withdraw`."""
import re
import resource
import shutil
import signal

import msgpack
import pytest
import zmq

from harness import PATIENCE_S, board, code, eventually, limit_files
from workbooks import sheet, workbook

DOORS = b"id,length,width,quantity\ndoor,100,100,5\n"
MORE_DOORS = DOORS.replace(b"5", b"9")
PUZZLE = b"what,p,q\nslat,100,20\n"
COLUMNS = {"id-column": "what", "length-column": "p", "width-column": "$C", "default-quantity": 3}

needs_strace = pytest.mark.skipif(not shutil.which("strace"), reason="needs strace")


@pytest.fixture
def daemon(start, lists, state):
    return start(lists.save(), state)


def put(daemon, name="doors", content=DOORS, **more):
    return daemon.ask({"op": "put_cutlist", "cutlist": name, "content": content, **more})


def withdraw(daemon, name="doors"):
    return daemon.ask({"op": "withdraw", "cutlist": name})


def files(lists):
    """Those in the folder, and those of each folder in the archive from the oldest on."""
    def contents(folder):
        return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}

    return contents(lists.path), [contents(folder) for folder in sorted(lists.path.glob("archive/*/*"))]


def row(daemon, name="doors"):
    piece = daemon.order(name)["pieces"][0]
    return piece["ordered"], piece["cut"]


def test_a_list_is_active_and_on_disk_when_it_is_answered(start, lists, state):
    daemon = start(lists.save(), state, umask=0o007)
    assert put(daemon, "Türen 50%s", DOORS.decode()) == {"ok": True, "duplicate": False}
    assert len(daemon.plan(board("first", cutlist="Türen 50%s"))["placements"]) == 2
    assert put(daemon, "Türen 50%s") == {"ok": True, "duplicate": True}
    daemon.kill()
    assert files(lists) == ({"Türen 50%s.csv": DOORS}, [])
    assert (lists.path / "Türen 50%s.csv").stat().st_mode & 0o777 == 0o660
    assert row(start(lists.save(), state), "Türen 50%s") == (5, 0)


def test_settings_become_the_side_file(daemon, start, lists):
    assert code(put(daemon, content=PUZZLE)) == "invalid_job"
    assert [put(daemon, content=PUZZLE, settings=COLUMNS)["duplicate"] for _ in range(2)] == [False, True]
    assert set(files(lists)[0]) == {"doors.csv", "doors.ini"}
    assert start(lists.save()).order("doors")["pieces"] == daemon.order("doors")["pieces"] and row(daemon) == (3, 0)
    assert code(put(daemon, content=PUZZLE, settings={**COLUMNS, "default-quantity": 4})) == "conflict"
    assert put(daemon, replace=True)["ok"]
    now, [old] = files(lists)
    assert (now, set(old)) == ({"doors.csv": DOORS}, {"doors.csv", "doors.ini"})


def test_a_different_list_is_replaced_only_on_request_and_is_kept(daemon, lists):
    (lists.path / "doors.CSV").write_bytes(DOORS)
    eventually(lambda: daemon.status()["orders"])
    daemon.plan(board("first"))
    daemon.ack(1)
    for content in MORE_DOORS, DOORS[:-1], DOORS + b"\n":
        assert code(put(daemon, content=content)) == "conflict"
    assert files(lists) == ({"doors.CSV": DOORS}, [])
    assert [put(daemon, content=MORE_DOORS, replace=True)["duplicate"] for _ in range(2)] == [False, True]
    assert files(lists) == ({"doors.csv": MORE_DOORS}, [{"doors.CSV": DOORS}])
    assert row(daemon) == (9, 2)


def test_a_workbook_takes_the_place_of_a_csv_file(daemon, start, lists):
    book = workbook(sheet(["id", "length", "width", "quantity"], ["door", 100, 100, 7]))
    put(daemon)
    assert code(put(daemon, content=book)) == "conflict"
    assert put(daemon, content=book, replace=True)["ok"]
    assert row(daemon) == row(start(lists.save())) == (7, 0)
    (lists.path / "doors.csv").write_bytes(MORE_DOORS)
    withdraw(daemon)
    assert files(lists) == ({}, [{"doors.csv": DOORS}, {"doors.csv": MORE_DOORS, "doors.xlsx": book}])


def test_the_watch_never_brings_back_an_earlier_list(daemon):
    """The lists are long, so that the watch is still reading one when the next request comes."""
    rows = b"".join(b"%d,%d,10,1\n" % (number, number + 10) for number in range(1500))
    for count in range(1, 16):
        put(daemon, content=DOORS.replace(b"5", b"%d" % count) + rows, replace=True)
        assert row(daemon) == (count, 0)
        if count % 3 == 0:
            withdraw(daemon)
            assert daemon.status()["orders"] == {}


def test_a_new_list_waits_behind_the_older_ones(start, lists):
    daemon = start(lists.save(windows=DOORS.decode()))
    for name in "stairs", "doors":
        put(daemon, name)
    assert list(daemon.status()["orders"]) == ["windows", "stairs", "doors"]


def test_what_is_refused_changes_nothing(daemon, lists, tmp_path):
    put(daemon)
    for name in "", "../x", f"{tmp_path}/x", "a/b", "..", ".x", "~x", "a\\b", "a:b", "a\nb", "a\0b", "x ", "é" * 101:
        assert put(daemon, name)["error"]["field"] == "cutlist", name
    for name in "..", "../lists/doors", "archive/..", "":
        assert withdraw(daemon, name)["error"]["field"] == "cutlist"
    for more, field in [({"content": None}, "content"), ({"content": 7}, "content"), ({"replace": "yes"}, "replace"),
                        ({"settings": {"colour": "red"}}, "settings.colour"),
                        ({"settings": {"sheet": "a\nunit = in"}}, "settings.sheet")]:
        assert put(daemon, **{"replace": True, **more})["error"]["field"] == field
    for content in b"", PUZZLE, bytes(range(256)), b"PK\3\4":
        assert code(put(daemon, content=content, replace=True)) in ("invalid_job", "malformed")
    assert code(put(daemon, content=DOORS + bytes(1 << 20), replace=True)) == "too_large"
    assert code(withdraw(daemon, "windows")) == "unknown_cutlist"
    assert files(lists) == ({"doors.csv": DOORS}, []) and row(daemon) == (5, 0)


def test_a_withdrawn_order_keeps_its_files_and_its_progress(daemon, start, lists, state):
    put(daemon, settings={"default-rotate": True})
    before = files(lists)[0]
    daemon.plan(board("first"))
    daemon.ack(1)
    assert [withdraw(daemon)["duplicate"] for _ in range(2)] == [False, True]
    assert code(daemon.submit(board("second", cutlist="doors"))) == "unknown_cutlist"
    daemon.kill()
    assert files(lists) == ({}, [before])
    daemon = start(lists.save(), state)
    assert daemon.status()["orders"] == {}
    put(daemon)
    assert row(daemon) == (5, 2)
    withdraw(daemon)
    assert files(lists) == ({}, [before, {"doors.csv": DOORS}])


def test_a_list_whose_file_is_missing_still_has_its_name(daemon, start, lists, state):
    put(daemon)
    daemon.stop()
    (lists.path / "doors.csv").unlink()
    daemon = start(lists.save(), state)
    assert code(put(daemon, content=MORE_DOORS)) == "conflict"
    assert [withdraw(daemon)["duplicate"] for _ in range(2)] == [False, True]
    assert daemon.status()["orders"] == {}


def test_a_folder_that_cannot_be_written_leaves_the_old_list(start, lists, tmp_path):
    daemon = start(lists.save(doors=DOORS.decode()))
    limit_files(daemon, 10)
    assert "too large" in put(daemon, content=MORE_DOORS, replace=True)["error"]["message"]
    limit_files(daemon, resource.RLIM_INFINITY)
    (tmp_path / "elsewhere").mkdir()
    (lists.path / "archive").symlink_to(tmp_path / "elsewhere")
    assert code(put(daemon, content=MORE_DOORS, replace=True)) == code(withdraw(daemon)) == "storage"
    assert files(lists) == ({"doors.csv": DOORS}, []) and row(daemon) == (5, 0)
    shutil.rmtree(lists.path)
    assert code(put(daemon)) == "storage"


def test_a_line_without_a_folder_says_so(start):
    daemon = start()
    assert all("cutlist-dir" in reply["error"]["message"] for reply in (put(daemon), withdraw(daemon)))


def test_requests_that_come_together_act_in_turn(daemon, socket, lists):
    dealer = socket(zmq.DEALER, daemon.endpoints["control"])
    for number in range(60):
        dealer.send(msgpack.packb({"op": "put_cutlist", "cutlist": "doors", "content": DOORS + b"\n" * number}))
    codes = [code(msgpack.unpackb(dealer.recv())) for _ in range(60)]
    assert codes.count(None) == 1 and set(codes) <= {None, "conflict", "busy"}
    assert files(lists) == ({"doors.csv": DOORS}, [])


def upset(call, how, path, tmp_path):
    """A command under which a system call on that path goes wrong."""
    return ["strace", "-D", "-f", "-o", tmp_path / "trace", "-P", path, f"-etrace={call}", f"-einject={call}:{how}"]


@needs_strace
@pytest.mark.parametrize("step", [1, 2, 3, 4])
@pytest.mark.parametrize("fault", ["error=EIO", "signal=KILL"])
def test_no_fault_pairs_a_list_with_anothers_settings_or_loses_a_file(start, lists, state, tmp_path, step, fault):
    old = {"doors.csv": DOORS, "doors.ini": b"default-rotate = no\n"}
    lists.save()
    for name, content in old.items():
        (lists.path / name).write_bytes(content)
    daemon = start(lists.save(), state, under=upset("/^renameat", f"{fault}:when={step}", lists.path, tmp_path))
    request = {"op": "put_cutlist", "cutlist": "doors", "content": PUZZLE, "settings": COLUMNS, "replace": True}
    if fault == "error=EIO":
        assert code(daemon.ask(request)) == "storage" and files(lists)[0] == old
    else:
        daemon.control.send(msgpack.packb(request))
        assert daemon.process.wait(PATIENCE_S) == -signal.SIGKILL
        assert "doors.csv" not in files(lists)[0] or old.items() <= files(lists)[0].items()
    daemon.kill()
    daemon = start(lists.save(), state)
    assert daemon.ask(request)["ok"] and row(daemon) == (3, 0)
    now, archive = files(lists)
    assert set(now) == set(old) and set(old.items()) <= {item for folder in archive for item in folder.items()}


@needs_strace
def test_files_are_synced_before_they_are_named_and_not_by_the_socket_thread(start, lists, tmp_path):
    trace = tmp_path / "trace"
    daemon = start(lists.save(), under=["strace", "-D", "-f", "-y", "-o", trace, "-etrace=fsync,/^renameat"])
    assert put(daemon, content=PUZZLE, settings=COLUMNS)["ok"]
    daemon.kill()
    calls = re.findall(rf"^(\d+) +(fsync|rename)\w*\(\d+<{re.escape(str(lists.path))}", trace.read_text(), re.MULTILINE)
    assert [call for _, call in calls] == ["fsync", "fsync", "rename", "rename", "fsync"]
    assert str(daemon.process.pid) not in {thread for thread, _ in calls}
