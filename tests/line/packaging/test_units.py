"""The files in systemd/, and whether the daemon can live within them."""
import json
import os
import re
import shutil
import signal
import socket as sockets
import ssl
import subprocess
from http.client import HTTPSConnection
from pathlib import Path
from urllib.parse import urlsplit

import msgpack
import pytest
import zmq
import zmq.auth

from harness import BIN, PATIENCE_S, SANITIZED, Monitor, eventually, hard_job, job, lines, run

FOLDER = Path(__file__).parents[3] / "systemd"
SAMPLE = FOLDER / "sawlined.conf"
STATION = "sawline-station@.service"

pytestmark = pytest.mark.skipif(not all(map(shutil.which, ["kill", "strace", "systemd-analyze"])),
                                reason="needs the packages procps, strace and systemd")


def analyze(*arguments):
    done = subprocess.run(["systemd-analyze", *arguments], capture_output=True, text=True, timeout=PATIENCE_S)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def settings(unit):
    return [line for line in (FOLDER / unit).read_text().splitlines() if line and not line.startswith("#")]


def values(unit, key):
    return [line.partition("=")[2] for line in settings(unit) if line.startswith(key + "=")]


def system_calls(names):
    calls = set()
    for name in names:
        if name.startswith("@"):
            members = [line.strip() for line in analyze("syscall-filter", name).stdout.splitlines()[1:]]
            calls |= system_calls(member for member in members if member and not member.startswith("#"))
        else:
            calls.add(name)
    return calls


def allowed_system_calls(unit):
    allowed = set()
    for rule in values(unit, "SystemCallFilter"):
        calls = system_calls(rule.lstrip("~").split())
        allowed = allowed - calls if rule.startswith("~") else allowed | calls
    return allowed


def test_the_units_verify_cleanly(tmp_path):
    units = [*FOLDER.glob("*.service"), *FOLDER.glob("*.socket"), *FOLDER.glob("*.target")]
    for unit in units:
        (tmp_path / unit.name).write_text(re.sub("=(?=sawlined? )", f"={BIN.absolute()}/", unit.read_text()))
    done = analyze("verify", "--recursive-errors=no", "--man=no", *(tmp_path / unit.name for unit in units))
    assert done.stdout + done.stderr == ""


@pytest.mark.parametrize("unit", ["sawlined.service", "sawlined@.service", "sawline-monitor.service"])
def test_exposure_is_at_most_one_and_a_half(unit):
    assert "Overall exposure" in analyze("security", "--offline=true", "--threshold=15", FOLDER / unit).stdout


def test_a_station_is_closed_but_for_its_serial_port():
    assert "Overall exposure" in analyze("security", "--offline=true", "--threshold=20", FOLDER / STATION).stdout
    lifted = {line for line in settings("sawline-monitor.service") if line.endswith("=yes")} - set(settings(STATION))
    assert lifted == {"PrivateDevices=yes", "PrivateUsers=yes"}
    assert values(STATION, "DevicePolicy") == ["closed"] and values(STATION, "SupplementaryGroups") == ["dialout"]
    assert values(STATION, "DeviceAllow") == [f"char-tty{kind} rw" for kind in ("S", "USB", "ACM")]


def test_stopping_a_station_spares_its_driver():
    assert values(STATION, "KillMode") == ["mixed"] and values(STATION, "TimeoutStopSec") == ["15min"]
    assert {"sawlined.target", "remote-fs.target"} <= set(" ".join(values(STATION, "After")).split())
    assert all("sawlined.target" in values("sawlined@.service", key) for key in ("Wants", "Before"))


def test_each_station_has_a_user_of_its_own():
    assert values(STATION, "DynamicUser") == ["yes"] and "%i" in values(STATION, "User")[0]


def test_the_template_differs_only_in_names():
    template = [line.replace("%i.conf", "sawlined.conf") for line in settings("sawlined@.service")]
    assert [re.sub("( for |-)%i", "", line) for line in template] == settings("sawlined.service")


def test_the_sample_is_valid_as_it_is_and_with_every_example_switched_on(tmp_path):
    assert run("sawlined", f"--config={SAMPLE}", "--check-config").returncode == 0
    text = re.sub("^#", "", SAMPLE.read_text(), flags=re.MULTILINE)
    for name in re.findall(r"= ([\w-]+)\.key", text):
        run("sawline", "keygen", f"--dir={tmp_path}", name)
    (tmp_path / SAMPLE.name).write_text(text)
    done = run("sawlined", f"--config={tmp_path / SAMPLE.name}", "--check-config")
    assert done.returncode == 0, done.stderr


def trace_a_shift(folder, socket):
    """Start, keys, a scanner by host name, cut lists, an upload, a search, a report, a reload and a stop."""
    for name in "line", "scanner", "office":
        run("sawline", "keygen", f"--dir={folder}", name)
    with sockets.socket() as scanner, sockets.socket(sockets.AF_UNIX, sockets.SOCK_DGRAM) as manager:
        scanner.bind(("127.0.0.1", 0))
        manager.bind(str(folder / "notify"))
        manager.settimeout(PATIENCE_S)
        (folder / "conf").write_text(
            f"[daemon]\nkey = line.key_secret\ncontrol = ipc://{folder}/control\nworkers = 2\n"
            "cutlist-dir = .\n"
            f"pull = tcp://127.0.0.1:*\npublish = tcp://lo:*\nsubscribe = tcp://localhost:{scanner.getsockname()[1]}\n"
            "[key scanner]\nfile = scanner.key\nrole = scanner\n[key office]\nfile = office.key\nrole = operator\n")
        office = socket(zmq.REQ)
        office.curve_publickey, office.curve_secretkey = zmq.auth.load_certificate(folder / "office.key_secret")
        office.curve_serverkey = zmq.auth.load_certificate(folder / "line.key")[0]
        office.connect(f"ipc://{folder}/control")
        environment = {"NOTIFY_SOCKET": str(folder / "notify"), "WATCHDOG_USEC": "1000000",
                       "STATE_DIRECTORY": str(folder / "state"), "PATH": os.environ["PATH"]}

        def ask(**request):
            office.send(msgpack.packb(request))
            return msgpack.unpackb(office.recv())

        def await_notice(text):
            eventually(lambda: text in manager.recv(4096))

        # With -D the daemon is the child, and strace holds the pipe until it has written the last call.
        daemon = subprocess.Popen(["strace", "-D", "-f", "-o", folder / "trace", BIN / "sawlined",
                                   f"--config={folder}/conf"], env=environment, stderr=subprocess.PIPE, text=True)
        try:
            await_notice(b"READY=1")
            (folder / "doors.csv").write_text("length,width\n40,30\n")
            eventually(lambda: "doors" in ask(op="status")["orders"])
            assert ask(op="put_cutlist", cutlist="hall", content=b"a,b\n40,30\n",
                       settings={"length-column": "a", "width-column": "b"})["ok"]
            assert ask(op="withdraw", cutlist="hall")["ok"]
            assert ask(op="report", from_unix_ms=0, to_unix_ms=2 ** 41, by="order")["ok"]
            assert run("sawline", "submit", f"--control=ipc://{folder}/control", f"--key={folder}/scanner.key_secret",
                       f"--server-key={folder}/line.key", "-", stdin=lines([job("a"), hard_job("b")])).returncode == 0
            daemon.send_signal(signal.SIGHUP)
            for notice in b"RELOADING=1", b"READY=1", b"WATCHDOG=1":
                await_notice(notice)
            daemon.terminate()
            await_notice(b"STOPPING=1")
            log = daemon.communicate(timeout=PATIENCE_S)[1]
            assert daemon.returncode == 0, log
        finally:
            daemon.kill()
    return (folder / "trace").read_text()


def assert_allowed(unit, trace, expected_calls, expected_families):
    calls = set(re.findall(r"^\d+ +(\w+)\(", trace, flags=re.MULTILINE))
    if os.geteuid() == 0:
        calls.discard("fchown")  # SQLite calls it only as root, which the service is not
    families = set(re.findall(r"socket(?:pair)?\((AF_\w+)", trace))
    assert expected_calls <= calls and expected_families <= families
    assert calls - allowed_system_calls(unit) == set()
    assert families - set(" ".join(values(unit, "RestrictAddressFamilies")).split()) == set()
    assert "PROT_WRITE|PROT_EXEC" not in trace


@pytest.mark.skipif(SANITIZED, reason="a sanitizer makes calls of its own")
def test_the_filters_allow_what_the_daemon_calls(tmp_path, socket):
    assert_allowed("sawlined.service", trace_a_shift(tmp_path, socket), {"bind", "exit_group", "inotify_add_watch"},
                   {"AF_INET", "AF_UNIX", "AF_NETLINK"})


@pytest.mark.skipif(SANITIZED, reason="a sanitizer makes calls of its own")
def test_the_filters_allow_what_the_monitor_calls(start, tmp_path):
    daemon = start()
    daemon.plan(job())
    monitor = Monitor(f"--control={daemon.endpoints['control'].replace('127.0.0.1', 'localhost')}",
                      "--http=localhost:0", under=["strace", "-D", "-f", "-o", tmp_path / "trace"])
    try:
        monitor.await_line()
        assert [monitor.get(path).status for path in ("", "metrics", "plan.svg?id=job", "plan.zpl?id=job",
                                                      "plan.ptx?id=job")] == [200] * 5
    finally:
        monitor.stop()
    assert_allowed("sawline-monitor.service", (tmp_path / "trace").read_text(), {"listen", "exit_group"}, {"AF_INET"})


@pytest.mark.skipif(SANITIZED, reason="a sanitizer makes calls of its own")
def test_the_monitor_serves_logins_over_tls_from_credentials(start, tmp_path):
    """Credentials are files that can only be read."""
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
                    "-subj", "/CN=planner", "-addext", "subjectAltName=IP:127.0.0.1", "-out", tmp_path / "tls-cert",
                    "-keyout", tmp_path / "tls-key"], check=True, capture_output=True)
    run("sawline", "user", f"--users={tmp_path}/users", "--role=operator", "manager", stdin="long enough\n")
    monitor = Monitor(f"--control={start().endpoints['control']}",
                      *(f"--{name}={tmp_path / name}" for name in ("users", "tls-cert", "tls-key")),
                      under=["strace", "-D", "-f", "-o", tmp_path / "trace"])
    try:
        browser = HTTPSConnection(urlsplit(monitor.url).netloc, timeout=PATIENCE_S,
                                  context=ssl.create_default_context(cafile=tmp_path / "tls-cert"))
        browser.request("POST", "/api/login", json.dumps({"name": "manager", "password": "long enough"}))
        assert browser.getresponse().status == 200
        browser.close()
    finally:
        monitor.stop()
    trace = (tmp_path / "trace").read_text()
    assert_allowed("sawline-monitor.service", trace, {"listen", "exit_group"}, {"AF_INET"})
    assert "O_RDONLY" in trace and not re.search(r"open\w*\(.*(O_WRONLY|O_RDWR)", trace)


def test_the_sandboxes_let_in_the_lists_and_the_users():
    [command] = values("sawlined.service", "ExecStart")
    assert values("sawlined.service", "ReadWritePaths") == ["-" + re.search(r"--cutlist-dir (\S+)", command)[1]]
    [group] = values("sawline-monitor.service", "SupplementaryGroups")
    assert f"g {group} -" in settings("sawline.sysusers")


@pytest.mark.skipif(SANITIZED, reason="a sanitizer makes calls of its own")
def test_the_filters_allow_what_a_station_calls(start, tmp_path):
    daemon = start()
    daemon.plan(job())
    options = f"--control={daemon.endpoints['control'].replace('127.0.0.1', 'localhost')} --exec=cat --count=1"
    options += f" --ptx={tmp_path}"
    program, *words = values(STATION, "ExecStart")[0].replace("$OPTIONS", options).replace("%i", "saw-1").split()
    subprocess.run(["strace", "-f", "-o", tmp_path / "trace", BIN / program, *words], check=True, timeout=PATIENCE_S)
    assert daemon.ask({"op": "lookup", "id": "job"})["result"] == "cut"
    assert_allowed(STATION, (tmp_path / "trace").read_text(), {"memfd_create", "setpgid", "flock"}, {"AF_INET"})
