"""The C and Python clients behind a forwarder, over IPv6, and on a cable that is pulled."""
import json
import os
import socket as sockets
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

import msgpack
import pytest
import zmq

from harness import BIN, PATIENCE_S, Daemon, eventually, job, lines, run
from test_clients import key_flags, keys, locked  # noqa: F401

PYTHON = ["env", f"PYTHONPATH={Path(__file__).parents[3] / 'clients' / 'python'}", sys.executable, "-B", "-c"]

# The package, behind the flags of `sawline station --ack` and `sawline submit`.
PYTHON_CLIENT = """
import json, sys, sawline
command, *flags, operand = sys.argv[1:]
pairs = (flag[2:].split("=") for flag in flags if "=" in flag)
options = {key.replace("-", "_"): int(value) if value.isdigit() else value for key, value in pairs}
if command == "submit":
    sawline.Scanner(**options).submit(json.load(open(operand)))
else:
    for plan in (station := sawline.Station(operand, **options)):
        station.ack(plan)
"""


@pytest.fixture
def launch(tmp_path):
    """Starts programs that end with the test. Each has its standard error in the file `log`."""
    processes = []

    def launch_one(*command):
        log = tmp_path / f"process-{len(processes)}.log"
        with log.open("w") as file:
            processes.append(subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=file))
        processes[-1].log = log
        return processes[-1]

    yield launch_one
    for process in processes:
        process.kill()
        process.wait()


@pytest.fixture(params=["c", "python"])
def client(request):
    return [BIN / "sawline"] if request.param == "c" else [*PYTHON, PYTHON_CLIENT]


@pytest.fixture
def jobs(tmp_path):
    (tmp_path / "jobs").write_text(lines([job()]))
    return tmp_path / "jobs"


def acks(status):
    saw = json.loads(status)["stations"]["saw-1"]
    return saw["seq"] - saw["unacknowledged"]


def await_cut(daemon, name, saw):
    eventually(lambda: saw.poll() is not None or daemon.ask({"op": "lookup", "id": name}).get("result") == "cut")
    assert saw.poll() is None, saw.log.read_text()


class Forwarder:
    """Like ssh -L, it accepts first, and hangs up if there is nobody to pass the connection to."""

    def __init__(self):
        self.listener = sockets.create_server(("127.0.0.1", 0))
        self.endpoint = f"tcp://127.0.0.1:{self.listener.getsockname()[1]}"
        self.target, self.hang_ups = None, 0
        threading.Thread(target=self.serve, daemon=True).start()

    def serve(self):
        with suppress(OSError), self.listener:
            while near := self.listener.accept()[0]:
                if self.target:
                    far = sockets.create_connection(("127.0.0.1", int(self.target.rpartition(":")[2])))
                    for ends in (near, far), (far, near):
                        threading.Thread(target=self.pump, args=ends, daemon=True).start()
                else:
                    near.close()
                    self.hang_ups += 1

    @staticmethod
    def pump(source, sink):
        with suppress(OSError):
            while data := source.recv(65536):
                sink.sendall(data)
        with suppress(OSError):
            sink.shutdown(sockets.SHUT_RDWR)


@pytest.fixture
def forward():
    made = []

    def make():
        made.append(Forwarder())
        return made[-1]

    yield make
    for forwarder in made:
        forwarder.listener.shutdown(sockets.SHUT_RDWR)


@pytest.mark.parametrize("with_keys", [False, True])
def test_a_forwarder_with_no_daemon_is_waited_out(request, start, launch, client, forward, jobs, tmp_path, with_keys):
    daemon = request.getfixturevalue("locked") if with_keys else start()
    saw_keys, scanner_keys = (key_flags(tmp_path, name) if with_keys else [] for name in ("saw", "scanner"))
    control, publish, submit = forward(), forward(), forward()
    saw = launch(*client, "station", f"--control={control.endpoint}", f"--publish={publish.endpoint}", *saw_keys,
                 "--ack", "saw-1")
    scanner = launch(*client, "submit", f"--control={submit.endpoint}", *scanner_keys, jobs)
    eventually(lambda: min(control.hang_ups, publish.hang_ups, submit.hang_ups) > 14 or saw.poll() or scanner.poll())
    publish.target = daemon.endpoints["publish"]
    control.target = submit.target = daemon.endpoints["control"]
    assert scanner.wait(PATIENCE_S) == 0, scanner.log.read_text()
    if with_keys:
        ask = "status", f"--control={control.target}", *key_flags(tmp_path, "office")
        eventually(lambda: saw.poll() or acks(run("sawline", *ask).stdout) == 1)
        assert saw.poll() is None, saw.log.read_text()
    else:
        await_cut(daemon, "job", saw)


def test_commands_call_a_forwarder_with_no_daemon_silent(forward, watch):
    endpoint = forward().endpoint
    monitor = watch(endpoint, "--timeout-ms=1500")
    for call in ["status", "--control"], ["scan", "--pull"]:
        done = run("sawline", *call, endpoint, "--timeout-ms=1500")
        assert done.returncode == 1 and "the daemon does not answer" in done.stderr
    assert "the daemon does not answer" in monitor.process.stderr.readline()


@pytest.mark.parametrize("pair, cause", [(("stranger", "line"), "does not admit the key"), (None, "needs keys"),
                                         (("scanner", "stranger"), "the server key is not the daemon's")])
def test_wrong_keys_behind_a_forwarder(locked, launch, client, forward, jobs, tmp_path, pair, cause):  # noqa: F811
    control = forward()
    scanner = launch(*client, "submit", f"--control={control.endpoint}", *(key_flags(tmp_path, *pair) if pair else []),
                     jobs)
    eventually(lambda: control.hang_ups > 2)
    control.target = locked.endpoints["control"]
    assert scanner.wait(PATIENCE_S) == 1 and cause in scanner.log.read_text()


def test_a_request_that_went_with_its_connection_is_repeated(socket, launch, client, jobs, tmp_path):
    endpoint = f"ipc://{tmp_path}/control"
    scanner = launch(*client, "submit", f"--control={endpoint}", "--timeout-ms=3600000", jobs)
    with zmq.Context() as context, context.socket(zmq.REP) as doomed:
        doomed.bind(endpoint)
        assert doomed.poll(PATIENCE_S * 1000)
    successor = socket(zmq.REP)
    successor.bind(endpoint)
    assert msgpack.unpackb(successor.recv())["job"] == job()
    successor.send(msgpack.packb({"ok": True, "id": "job", "duplicate": False}))
    assert scanner.wait(PATIENCE_S) == 0


@pytest.fixture
def start_at(socket, tmp_path):
    """Starts daemons on other addresses than 127.0.0.1. The test itself talks to them through `sawline`."""
    daemons = []

    def start_one(under=(), **hosts):
        flags = [f"--{port}=tcp://{host}:*" for port, host in hosts.items()]
        daemon = Daemon(socket, tmp_path / f"daemon-{len(daemons)}.log", ["--insecure", *flags], under=under)
        daemons.append(daemon)
        eventually(lambda: "ready;" in daemon.log.read_text() or daemon.process.poll() is not None)
        words = [line.split() for line in daemon.log.read_text().splitlines()]
        daemon.endpoints = {line[1]: line[3] for line in words if line[2:3] == ["on"]}
        daemon.status = lambda: subprocess.run(
            [*under, BIN / "sawline", "status", f"--control={daemon.endpoints['control']}"],
            stdout=subprocess.PIPE, text=True, check=True).stdout
        return daemon

    yield start_one
    for daemon in daemons:
        daemon.stop()


def await_acks(daemon, count):
    eventually(lambda: acks(daemon.status()) == count)


def has_ipv6():
    with suppress(OSError), sockets.create_server(("::1", 0), family=sockets.AF_INET6):
        return True
    return False


needs_ipv6 = pytest.mark.skipif(not has_ipv6(), reason="needs IPv6 on loopback")


@needs_ipv6
def test_an_ipv6_address(start_at, launch, client, jobs):
    daemon = start_at(control="[::1]", publish="[::1]", pull="[::1]")
    control, publish, pull = (f"--{port}={daemon.endpoints[port]}" for port in ("control", "publish", "pull"))
    launch(*client, "station", control, publish, "--timeout-ms=3600000", "--ack", "saw-1")
    assert launch(*client, "submit", control, jobs).wait(PATIENCE_S) == 0
    await_acks(daemon, 1)
    assert run("sawline", "scan", pull, "--count=1").returncode == 0
    await_acks(daemon, 2)


@needs_ipv6
def test_a_scanner_publishes_on_ipv6(start, launch):
    with sockets.create_server(("::1", 0), family=sockets.AF_INET6) as free:
        endpoint = f"tcp://[::1]:{free.getsockname()[1]}"
    launch(BIN / "sawline", "scan", f"--bind={endpoint}", "--timeout-ms=60000")
    daemon = start(f"--subscribe={endpoint}")
    eventually(daemon.fetch_all)


@needs_ipv6
@pytest.mark.parametrize("control, publish", [("[::1]", "[::1]"), ("[::1]", "127.0.0.1"), ("127.0.0.1", "[::1]")])
def test_the_monitor_finds_a_publisher_on_either_ip_version(start_at, watch, control, publish):
    watch(start_at(control=control, publish=publish).endpoints["control"]).await_line()


@needs_ipv6
@pytest.mark.parametrize("bound, name, is_late", [("[::1]", "six.test", False), ("[::1]", "six.test", True),
                                                  ("127.0.0.1", "localhost", False), ("127.0.0.1", "both.test", True)])
def test_host_names(start_at, launch, client, jobs, tmp_path, bound, name, is_late):
    hosts, names = tmp_path / "hosts", "::1 six.test both.test localhost\n127.0.0.1 both.test\n"
    hosts.write_text("" if is_late else names)
    (tmp_path / "nsswitch.conf").write_text("hosts: files\n")
    (tmp_path / "host.conf").write_text("multi on\n")
    script = 'for f in hosts host.conf nsswitch.conf; do mount --bind "$0/$f" /etc/$f || exit; done; exec "$@"'
    with_names = "unshare", "--map-root-user", "--mount", "sh", "-c", script, tmp_path
    if launch(*with_names, "true").wait(PATIENCE_S) != 0:
        pytest.skip("cannot make a mount namespace")
    control = start_at(control=bound).endpoints["control"].replace(bound, name)
    scanner = launch(*with_names, *client, "submit", f"--control={control}", "--timeout-ms=300", jobs)
    if is_late:
        eventually(lambda: "trying again" in scanner.log.read_text())
        hosts.write_text(names)
    assert scanner.wait(PATIENCE_S) == 0


class Cable:
    """Two network namespaces. What is sent while the cable is out vanishes, as it does beyond a switch."""
    ENDS = {"office": 1, "floor": 2}
    OFFICE = "192.0.2.1"

    def __init__(self):
        self.names = {end: f"sawline-{os.getpid()}-{end}" for end in self.ENDS}

    def at(self, end):
        return ["ip", "netns", "exec", self.names[end]]

    def ip(self, end, command):
        subprocess.run(["ip", "-n", self.names[end], *command.split()], check=True)

    def lay(self):
        for name in self.names.values():
            subprocess.run(["ip", "netns", "add", name], check=True)
        self.ip("office", f"link add wire type veth peer name wire netns {self.names['floor']}")
        for end, number in self.ENDS.items():
            self.ip(end, f"link set wire address 02:00:00:00:00:0{number} up")
            self.ip(end, f"address add 192.0.2.{number}/24 dev wire")
            self.ip(end, "link set lo up")
        self.plug(True)

    def plug(self, is_in):
        for end, number in self.ENDS.items():
            other = 3 - number
            self.ip(end, f"neighbour replace 192.0.2.{other} dev wire lladdr 02:00:00:00:00:0{other if is_in else 9}")

    def sockets(self, state):
        """The local addresses of the floor's connections."""
        listing = subprocess.check_output([*self.at("floor"), "ss", "-Htn", "state", state], text=True)
        return {line.split()[2] for line in listing.splitlines()}

    def remove(self):
        for name in self.names.values():
            with suppress(OSError):
                subprocess.run(["ip", "netns", "delete", name], capture_output=True)


@pytest.fixture
def cable():
    made = Cable()
    try:
        made.lay()
    except (OSError, subprocess.CalledProcessError):
        made.remove()
        pytest.skip("cannot make network namespaces")
    yield made
    made.remove()


def test_clients_start_afresh_while_a_cable_is_out(cable, start_at, launch, client, jobs):
    daemon = start_at(cable.at("office"), control=cable.OFFICE, publish=cable.OFFICE)
    control, publish = (f"--{port}={daemon.endpoints[port]}" for port in ("control", "publish"))
    saw = launch(*cable.at("floor"), *client, "station", control, publish, "--timeout-ms=300", "--ack", "saw-1")
    eventually(lambda: len(cable.sockets("established")) == 2)
    cable.plug(False)
    # Left to itself, TCP would keep a connection with unsent data, or one attempt at a new one, past all patience.
    eventually(lambda: not cable.sockets("established"))
    attempts = set()
    eventually(lambda: attempts.update(cable.sockets("syn-sent")) or len(attempts) > 2)
    assert launch(*cable.at("office"), BIN / "sawline", "submit", control, jobs).wait(PATIENCE_S) == 0
    cable.plug(True)
    await_acks(daemon, 1)
    assert saw.poll() is None


def test_scan_outlasts_a_cable_that_is_out(cable, start_at, launch):
    daemon = start_at(cable.at("office"), pull=cable.OFFICE)
    scanner = launch(*cable.at("floor"), BIN / "sawline", "scan", f"--pull={daemon.endpoints['pull']}",
                     "--timeout-ms=2000")

    def received():
        return json.loads(daemon.status())["counters"]["received"]

    eventually(received)
    cable.plug(False)
    eventually(lambda: "trying again" in scanner.log.read_text())
    before = received()
    cable.plug(True)
    eventually(lambda: received() > before)
