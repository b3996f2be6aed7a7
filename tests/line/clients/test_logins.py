"""Logging in at the monitor, and who may do what there."""
import json
import os
import pty
import re
import shutil
import ssl
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from harness import BIN, PATIENCE_S, board, eventually, job
from keyed_line import ROLES, Line
from logged_in import PASSWORD, USERS, Visitor, make_users, user

OK = 200, None

# Each action, a form for it, and those who may use it.
ACTIONS = [("done", {"station": "a", "seq": 1}, {"a"}),
           ("reject", {"station": "a", "seq": 2, "reason": "split"}, {"a"}),
           ("contact", {"station": "a"}, {"a", "manager"}),
           ("pause", {"station": "a"}, {"a", "manager"}),
           ("resume", {"station": "b"}, {"b", "manager"})]
MANAGERS_ACTIONS = "priority", "remake", "withdraw", "upload", "preview"
PATHS = *(path for path, _, _ in ACTIONS), "replan", *MANAGERS_ACTIONS


@pytest.fixture(scope="module")
def made_users(tmp_path_factory):
    return make_users(tmp_path_factory.mktemp("made") / "users")


@pytest.fixture
def users(made_users, tmp_path):
    return shutil.copy(made_users, tmp_path)


@pytest.fixture
def daemon(start, lists):
    return start("--station=a", "--station=b", lists.save(doors="id,length,width,quantity\ndoor,100,100,50\n"))


@pytest.fixture
def monitor(daemon, watch, users):
    return watch(daemon.endpoints["control"], f"--users={users}")


@pytest.fixture
def tls(tmp_path):
    """The monitor's flags, and a client's context that trusts just its authority. Both follow the manual."""
    manual = (Path(__file__).parents[3] / "docs" / "logins.md").read_text()
    [commands] = re.findall(r"```sh\n(openssl .*?)```", manual, re.DOTALL)
    subprocess.run(["sh", "-ec", commands.replace("192.0.2.5", "127.0.0.1")], cwd=tmp_path, check=True,
                   capture_output=True)
    assert [path.name for path in tmp_path.glob("*key*")] == ["monitor-key.pem"]
    assert b"CA:FALSE" in subprocess.check_output(["openssl", "x509", "-text", "-in", tmp_path / "monitor.pem"])
    return ([f"--tls-cert={tmp_path}/monitor.pem", f"--tls-key={tmp_path}/monitor-key.pem"],
            ssl.create_default_context(cafile=tmp_path / "authority.pem"))


def log_of(monitor):
    monitor.process.terminate()
    return monitor.process.communicate(timeout=PATIENCE_S)[1]


def test_users_are_added_listed_and_removed(tmp_path):
    path = tmp_path / "users"
    assert user(path, "Büro", "--role=operator").stdout == "Büro is added\n"
    assert path.stat().st_mode & 0o777 == 0o600
    path.chmod(0o640)
    assert user(path, "north", "--role=saw", "--station=saw-1").stdout == "north is added, and works the saw saw-1\n"
    assert "works the saw anna\nIf the saw has another name" in user(path, "anna", "--role=saw").stdout
    assert user(path, "--remove", "anna").returncode == 0
    assert user(path, "north").stdout == "north has a new password\n"
    assert user(path).stdout == "Büro\toperator\nnorth\tsaw\tsaw-1\n"
    hashes = {json.loads(line)["hash"] for line in path.read_text().splitlines()}
    assert len(hashes) == 2 and all(text.startswith("$argon2id$") for text in hashes)
    assert user(path, "--remove", "Büro").stdout == "Büro is removed\n"
    assert user(path).stdout == "north\tsaw\tsaw-1\n"
    assert (path.stat().st_mode & 0o777, os.listdir(tmp_path)) == (0o640, ["users"])


def test_users_who_are_added_at_once_are_all_kept(tmp_path):
    with ThreadPoolExecutor() as pool:
        pool.map(lambda name: user(tmp_path / "users", name, "--role=saw"), "abcd")
    assert sorted(user(tmp_path / "users").stdout.splitlines()) == [f"{name}\tsaw\t{name}" for name in "abcd"]


def test_a_wrong_call_changes_nothing(users):
    before = open(users).read()
    for arguments, password, cause in [(["new"], PASSWORD, "needs --role"), (["a"], "short", "8 to 256"),
                                       (["a"], "x" * 257, "8 to 256"), (["--remove", "new"], "", "no such user"),
                                       (["--role=saw"], "", "NAME is required"), (["x", "--role=scanner"], "", "saw"),
                                       (["x", "--role=operator", "--station=a"], "", "--station needs"),
                                       (["a.b", "--role=saw"], "", "give --station"),
                                       (["a\nb", "--role=observer"], "", "control characters")]:
        done = user(users, *arguments, password=password)
        assert done.returncode in (1, 2) and cause in done.stderr
    assert open(users).read() == before


@pytest.mark.parametrize("again, status", [(PASSWORD, 0), ("something else", 1)])
def test_a_terminal_is_asked_twice_and_shows_no_password(users, again, status):
    ours, theirs = pty.openpty()
    process = subprocess.Popen([BIN / "sawline", "user", f"--users={users}", "a"], stdin=theirs, stdout=theirs,
                               stderr=theirs, start_new_session=True)
    shown = b""
    for prompt, typed in (b"Password: ", PASSWORD), (b"again: ", again):
        while not shown.endswith(prompt):
            shown += os.read(ours, 1)
        os.write(ours, typed.encode() + b"\n")
    assert process.wait(PATIENCE_S) == status
    assert PASSWORD.encode() not in shown + os.read(ours, 1000)
    os.close(ours)
    os.close(theirs)


def test_without_users_the_monitor_only_reads(daemon, watch):
    visitor = Visitor(watch(daemon.endpoints["control"]))
    session = visitor.send("GET", "session").reply
    assert (session["logins"], session["user"], session["token"]) == (False, None, None)
    assert {visitor.post(path, station="a").why for path in (*PATHS, "login", "logout")} == {(403, "read_only")}


def test_logging_in_and_out(monitor):
    visitor = Visitor(monitor)
    assert visitor.user() is None
    assert visitor.log_in("a", "wrong").reply == visitor.log_in("nobody").reply
    assert visitor.log_in("a", "").why == (401, "wrong_password")
    response = visitor.log_in("A")
    assert set(response.getheader("Set-Cookie").split("; ")[2:]) == {"HttpOnly", "SameSite=Strict"}
    assert response.getheader("X-Frame-Options") == "SAMEORIGIN"
    assert visitor.user() == response.reply["user"] == {"name": "a", "role": "saw", "station": "a"}
    assert visitor.post("logout", {"X-Sawline-Token": None}).why == (403, "bad_token") and visitor.user()
    assert visitor.post("logout").why == visitor.post("logout").why == OK
    assert visitor.post("pause", station="a").why == (401, "not_logged_in")
    log = log_of(monitor)
    assert "a logged in from 127.0.0.1" in log and log.count("from 127.0.0.1 failed") == 3 and PASSWORD not in log


def test_the_cookies_of_other_programs_do_not_hide_a_login(monitor):
    visitor = Visitor(monitor, "manager")
    ours = visitor.cookie
    for others in 'size=5"', 'say="; more=1', f"x{ours}", "empty=;":
        visitor.cookie = f"{others}; {ours}; {others}"
        assert visitor.user()["name"] == "manager"


def test_every_action_needs_the_cookie_the_token_and_our_own_page(daemon, monitor):
    daemon.plan(board("first", station="a"))
    visitor, other = Visitor(monitor, "manager"), Visitor(monitor, "manager")
    name = visitor.cookie.split("=")[0]
    for headers, why in [({"Cookie": None}, (401, "not_logged_in")), ({"Cookie": f"{name}="}, (401, "not_logged_in")),
                         ({"Cookie": f"{name}={visitor.token}"}, (401, "not_logged_in")),
                         ({"X-Sawline-Token": None}, (403, "bad_token")),
                         ({"X-Sawline-Token": other.token}, (403, "bad_token")),
                         ({"X-Sawline-Token": visitor.token[:-1]}, (403, "bad_token")),
                         ({"Origin": "http://other.example"}, (403, "cross_origin")),
                         ({"Origin": "null"}, (403, "cross_origin")),
                         ({"Sec-Fetch-Site": "same-site"}, (403, "cross_origin"))]:
        assert {visitor.post(path, headers, station="a", seq=1, cutlist="doors").why for path in PATHS} == {why}
    assert visitor.log_in("a", headers={"Origin": "http://other.example"}).why == (403, "cross_origin")
    assert {monitor.get(f"api/{path}?station=a", Cookie=visitor.cookie).status for path in PATHS} == {405}
    assert " asks" not in daemon.log.read_text()
    assert visitor.post("pause", {"Origin": monitor.url[:-1]}, station="a").why == OK


def test_each_role_may_do_only_its_own(daemon, monitor):
    for name in "first", "second":
        daemon.plan(board(name, station="a"))
    visitors = {name: Visitor(monitor, name) for name in USERS}
    for path, form, allowed in ACTIONS:
        assert {name: visitor.post(path, **form).why for name, visitor in visitors.items()} == {
            name: OK if name in allowed else (403, "forbidden") for name in USERS}
    assert {visitors[name].post(path, cutlist="doors").why for path in MANAGERS_ACTIONS
            for name in ("a", "office")} == {(403, "forbidden")}
    assert "refused a request" not in daemon.log.read_text()  # so the monitor did


def test_a_saw_cuts_and_rejects_once_and_the_logs_say_who(daemon, monitor):
    for name in "first", "second":
        daemon.plan(board(name, station="a"))
    saw = Visitor(monitor, "a")
    with ThreadPoolExecutor() as pool:
        assert set(pool.map(lambda _: saw.post("done", station="a", seq=1).why, range(4))) == {OK}
    assert {saw.post("reject", station="a", seq=2, reason="split\n%s end").why for _ in range(2)} == {OK}
    assert saw.post("done", station="a", seq=2).reply["error"]["field"] == "result"
    assert (daemon.order("doors")["pieces"][0]["cut"], daemon.status()["stations"]["a"]["rejected"]) == (2, 1)
    daemon.stop()
    log = daemon.log.read_text()
    assert 'the user a (saw of a) asks: ack {"station":"a","seq":1,"result":"cut"}' in log
    assert log.count("The reason: split\\x0a%s end") == 1
    assert "a from 127.0.0.1: api/reject: 200 OK" in log_of(monitor)


def test_a_form_cannot_say_who_asks_or_what(daemon, monitor):
    daemon.plan(board("first", station="a"))
    assert Visitor(monitor, "a").post("done", station="a", seq=1, result="rejected", op="pause",
                                      on_behalf_of={"name": "manager", "role": "operator"}).why == OK
    assert daemon.ask({"op": "lookup", "id": "first"})["result"] == "cut"
    eventually(lambda: "the user a (saw of a) asks: ack" in daemon.log.read_text())


def test_only_the_saws_own_screen_counts_as_contact(daemon, monitor):
    assert Visitor(monitor, "manager").post("contact", station="b").why == OK
    assert daemon.status()["stations"]["b"]["last_contact_s"] is None
    assert Visitor(monitor, "b").post("contact", station="b").why == OK
    assert daemon.plan(board("first"))["station"] == "b"


def test_bad_forms_are_told_why(monitor):
    saw = Visitor(monitor, "a")
    for path in "done", "login":
        assert {saw.send("POST", path, body).why for body in ("", "[]", "{", b'{"a":"\xff"}')} == {(400, "malformed")}
        assert saw.post(path, name="x" * 5000).why == (413, "too_large")
        assert saw.send("POST", path, iter([b" " * 3000] * 2)).why == (413, "too_large")
        assert saw.send("POST", path, headers={"Content-Length": str(1 << 40)}).why == (413, "too_large")
    assert saw.post("done", station="a").reply["error"]["field"] == "seq"
    assert saw.post("done", station=["b"], seq=1).reply["error"]["field"] == "station"
    assert saw.post("login", name="a").reply["error"]["message"] == "password is required"


def test_a_manager_corrects_a_lists_columns_uploads_it_and_withdraws_it(daemon, monitor, lists):
    monitor.await_line()
    manager, content = Visitor(monitor, "manager"), b"what,p,q,r,s\nslat,100,20,x,y\n"
    response = manager.upload(content, "preview", cutlist="doors", file="any.csv")
    assert response.why == (400, "invalid_job") and response.reply["exists"] and response.reply["columns"]
    query = {"id-column": "what", "length-column": "p", "width-column": "$C", "ignore-column": ["r", "s"]}
    reply = manager.upload(content, "preview", cutlist="slats & é", **query).reply
    assert (reply["ok"], reply["exists"], [piece["id"] for piece in reply["pieces"]]) == (True, False, ["slat"])
    assert os.listdir(lists.path) == ["doors.csv"]

    assert manager.upload(content, cutlist="doors", **query).why == (409, "conflict")
    assert manager.upload(content, cutlist="doors", replace="no", **query).why == (409, "conflict")
    for name, more in ("slats & é", {}), ("doors", {"replace": "yes"}):
        replies = [manager.upload(content, cutlist=name, **query, **more).reply for _ in range(2)]
        assert [reply["duplicate"] for reply in replies] == [False, True]
        assert daemon.order(name)["pieces"][0]["id"] == "slat"
    assert (lists.path / "doors.ini").read_text().count("ignore-column") == 2
    assert [manager.post("withdraw", cutlist="doors").reply["duplicate"] for _ in range(2)] == [False, True]
    assert list(daemon.status()["orders"]) == ["slats & é"]
    daemon.stop()
    assert 'the user manager (operator) asks: put_cutlist {"cutlist":"doors","replace":true' in daemon.log.read_text()


def test_a_manager_sets_a_priority_and_a_repeated_remake_acts_once(daemon, monitor):
    daemon.plan(board("first", station="a"))
    daemon.ack(1, station="a")
    manager = Visitor(monitor, "manager")
    assert manager.post("priority", cutlist="doors", priority=7).why == OK
    replies = [manager.post("remake", cutlist="doors", piece="door", count=1, request_id="tap").reply for _ in range(2)]
    assert [reply["duplicate"] for reply in replies] == [False, True]
    assert (daemon.order("doors")["priority"], daemon.order("doors")["pieces"][0]["remade"]) == (7, 1)
    assert manager.post("priority", cutlist="none", priority=1).why == (400, "unknown_cutlist")


def test_bad_uploads_are_told_why(monitor):
    manager, content = Visitor(monitor, "manager"), b"length,width\n100,20\n"
    limit = manager.send("GET", "session").reply["max_upload_bytes"]
    for path in "preview", "upload":
        assert manager.upload(content.ljust(limit, b"\n"), path, cutlist="big").why == OK
        assert manager.upload(content.ljust(limit + 1, b"\n"), path, cutlist="big").why == (413, "too_large")
        assert manager.upload(b"", path, cutlist="x").status == 400
        for key, value in ("colour", "red"), ("unit", "a\0"), ("unit", ["mm", "in"]), ("sheet", b"\xff"):
            reply = manager.upload(content, path, cutlist="x", **{key: value}).reply
            assert reply["error"]["field"] == f"settings.{key}"
        assert manager.upload(content, path, cutlist="x", unit=["mm"] * 200).why == (400, "too_large")
    for query in {}, {"cutlist": "../x"}, {"cutlist": "x\0y"}:
        assert manager.upload(content, **query).reply["error"]["field"] == "cutlist"


def test_an_action_without_a_daemon_may_be_tried_again(start, watch, users, tmp_path):
    control = f"ipc://{tmp_path}/control"
    saw = Visitor(watch(control, f"--users={users}", "--timeout-ms=300"), "a")
    assert saw.post("pause", station="a").why == (503, "no_daemon")
    daemon = start(f"--control={control}", "--station=a")
    eventually(lambda: saw.post("pause", station="a").why == OK)
    assert daemon.status()["stations"]["a"]["paused"]


def test_failed_logins_are_limited_even_in_parallel(monitor):
    saw = Visitor(monitor, "a")
    with ThreadPoolExecutor(8) as pool:
        statuses = sorted(pool.map(lambda name: Visitor(monitor).log_in(name, "a guess").status, "aAaAaAaA"))
    assert statuses == [401] * 5 + [429] * 3
    response = Visitor(monitor).log_in("a")
    assert response.why == (429, "too_many_tries") and 0 < int(response.getheader("Retry-After")) <= 60
    assert saw.user() and Visitor(monitor, "b").user() and Visitor(monitor, "a", source_address=("127.0.0.2", 0)).user()


def test_a_change_to_the_users_holds_at_once(monitor, users):
    visitors = {name: Visitor(monitor, name) for name in ("a", "b", "manager")}
    user(users, "--remove", "a")
    user(users, "b", password="another password")
    user(users, "new", "--role=observer")
    assert [visitors[name].post("pause", station=name).why for name in "ab"] == [(401, "not_logged_in")] * 2
    assert visitors["manager"].user() and Visitor(monitor, "new").user()

    good = open(users).read()
    open(users, "w").write(good + "{\n")
    assert visitors["manager"].post("pause", station="a").why == Visitor(monitor).log_in("new").why == (503, "storage")
    open(users, "w").write(good.replace("operator", "observer"))
    assert visitors["manager"].post("pause", station="a").why == (403, "forbidden")
    assert log_of(monitor).count("line 5 is not a JSON object") == 1


def test_tls(daemon, watch, users, tls):
    flags, context = tls
    visitor = Visitor(watch(daemon.endpoints["control"], f"--users={users}", *flags), context=context)
    assert visitor.log_in("a", headers={"Host": "planner"}).getheader("Set-Cookie").endswith("; Secure")
    assert visitor.post("pause", station="a").why == OK


def test_behind_a_proxy_with_tls_the_cookie_is_secure(monitor):
    response = Visitor(monitor).log_in("a", headers={"Origin": "https://mill.example", "Sec-Fetch-Site": "same-origin"})
    assert response.getheader("Set-Cookie").endswith("; Secure")


def test_settings_that_cannot_work_are_named(daemon, users, tls, tmp_path):
    (certificate, key), _ = tls
    (tmp_path / "bad").write_text('\n{"name": "a", "role": "saw", "hash": "x"}\n')
    for flags, cause in [([f"--users={users}", "--http=0.0.0.0:0"], "logins need --tls-cert"),
                         ([f"--users={users}", "--http=0.0.0.0:0", "--insecure"], "--insecure-logins"),
                         ([f"--users={tmp_path}/none"], "No such file"),
                         ([f"--users={tmp_path}/bad"], "line 2: station is required"),
                         ([certificate], "go together"), ([certificate, f"--tls-key={tmp_path}/none"], "No such file"),
                         ([certificate, f"--tls-key={users}"], "in PEM")]:
        done = daemon.command("monitor", "--http=127.0.0.1:0", *flags)
        assert done.returncode == 2 and cause in done.stderr, done.stderr


@pytest.mark.parametrize("role, may_cut, may_pause", [("monitor", True, True), ("operator", False, True),
                                                      ("observer", False, False)])
def test_the_monitors_key_bounds_its_users(start, socket, config, watch, users, tmp_path, role, may_cut, may_pause):
    line = Line(start, socket, config, tmp_path)
    line.configure({**ROLES, "stranger": f"role = {role}"})
    line.daemon.reload()
    line.ask("scanner", op="submit", job=job(station="a"))
    monitor = watch(line.daemon.endpoints["control"], f"--users={users}", f"--key={tmp_path}/stranger.key_secret",
                    f"--server-key={tmp_path}/daemon.key")
    monitor.await_line()
    eventually(lambda: monitor.json("api/lookup?id=job")["plan"])
    assert monitor.json("api/skipped?station=a")["plans"] == []
    saw = Visitor(monitor, "a")
    assert [saw.post(path, station="a", seq=1).why for path in ("done", "pause")] == [
        OK if may else (403, "forbidden") for may in (may_cut, may_pause)]
