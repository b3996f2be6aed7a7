"""The C library and the Python package as an integrator meets them: installed, and through their examples."""
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import msgpack
import pytest

from harness import BIN, PATIENCE_S, eventually, job, run
from test_clients import StandIn, keys, locked  # noqa: F401

ROOT = Path(__file__).parents[3]
EXAMPLES = ROOT / "docs" / "examples"


def call(*command, **environment):
    done = subprocess.run(command, env={**os.environ, **environment}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def cached(name):
    return re.search(f"^{name}:\\w+=(.*)", (BIN.parent / "CMakeCache.txt").read_text(), re.MULTILINE)[1]


class Installed:
    """A copy under DESTDIR, with another prefix than was configured."""

    def __init__(self, folder):
        call("cmake", "--install", BIN.parent / "clients" / "lib", "--prefix", "/opt/line", DESTDIR=str(folder))
        self.folder, self.prefix = folder, folder / "opt" / "line"
        self.libdir = self.prefix / cached("CMAKE_INSTALL_LIBDIR")
        self.python_path = self.prefix / cached("SAWLINE_INSTALL_PYTHONDIR")
        self.compiler = cached("CMAKE_C_COMPILER")
        self.flags = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]
        if sanitizers := cached("SAWLINE_SANITIZE"):
            self.flags.append(f"-fsanitize={sanitizers}")

    def build_with_pkg_config(self, source):
        found = call("pkg-config", "--cflags", "--libs", "sawline", PKG_CONFIG_PATH=str(self.libdir / "pkgconfig"))
        call(self.compiler, *self.flags, source, *shlex.split(found), f"-Wl,-rpath,{self.libdir}",
             "-o", self.folder / source.stem)
        return self.folder / source.stem


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    return Installed(tmp_path_factory.mktemp("installed"))


@pytest.fixture(scope="module", params=["c", "python"])
def programs(request, installed):
    if request.param == "c":
        return {name: [installed.build_with_pkg_config(EXAMPLES / f"{name}.c")] for name in ("scanner", "saw")}
    return {name: ["env", f"PYTHONPATH={installed.python_path}", sys.executable, EXAMPLES / f"{name}.py"]
            for name in ("scanner", "saw")}


class Example:
    def __init__(self, command):
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)

    def outcome(self):
        output, complaints = self.process.communicate(timeout=PATIENCE_S)
        return self.process.returncode, output, complaints

    def seqs(self, count):
        headings = (line for line in self.process.stdout if line.startswith("plan "))
        return [int(next(headings).split()[1]) for _ in range(count)]

    def kill(self):
        self.process.kill()
        return self.outcome()[1]


@pytest.fixture
def example(programs):
    """Starts examples that end with the test."""
    started = []

    def start_one(name, *arguments):
        started.append(Example([*programs[name], *arguments]))
        return started[-1]

    yield start_one
    for one in started:
        one.process.kill()
        one.process.wait()


def saw_of(example, daemon, *key_files):
    return example("saw", "saw-1", daemon.endpoints["control"], daemon.endpoints["publish"], *key_files)


def await_acks(daemon, count):
    eventually(lambda: daemon.ask({"op": "fetch", "station": "saw-1", "limit": 0})["last_acknowledged"] == count)


def test_a_board_goes_from_scanner_to_saw(start, example):
    daemon = start()
    saw = saw_of(example, daemon)
    for said in "accepted", "was already accepted":
        assert example("scanner", "b", "200", daemon.endpoints["control"]).outcome() == (0, f"b {said}\n", "")
    await_acks(daemon, 1)
    [plan] = daemon.fetch_all()
    assert plan["cuts"]
    assert saw.kill().splitlines() == ["plan 1 for b", *(f"  {cut['kind']} at {cut['at']}" for cut in plan["cuts"])]


def test_a_refusal_names_its_cause(start, example):
    daemon = start()
    status, output, complaints = example("scanner", "b", "-5", daemon.endpoints["control"]).outcome()
    assert (status, output) == (1, "") and "refused (invalid_job): board.length must be above 0" in complaints
    status, _, complaints = example("saw", "saw-2", daemon.endpoints["control"], daemon.endpoints["publish"]).outcome()
    assert status == 1 and "unknown_station" in complaints


def test_restarts_of_either_side_lose_and_repeat_nothing(start, example, state, tmp_path):
    flags = state, "--time-limit-ms=0", f"--control=ipc://{tmp_path}/control", f"--publish=ipc://{tmp_path}/publish"
    daemon = start(*flags)
    for n in range(40):
        daemon.submit(job(n))
    saw = saw_of(example, daemon)
    assert saw.seqs(40) == list(range(1, 41))

    daemon.kill()
    scanner = example("scanner", "meanwhile", "200", daemon.endpoints["control"])
    assert f"{tmp_path}/control: the daemon does not answer; trying again" in scanner.process.stderr.readline()
    daemon = start(*flags)
    assert scanner.outcome()[0] == 0
    assert saw.seqs(1) == [41]
    await_acks(daemon, 41)

    saw.kill()
    for n in 42, 43:
        daemon.submit(job(n))
    assert saw_of(example, daemon).seqs(2) == [42, 43]


def test_a_scanner_outlasts_passing_refusals(socket, example, tmp_path):
    daemon = StandIn(socket, tmp_path)
    scanner = example("scanner", "b", "200", daemon.endpoints["control"])
    for code in "busy", "storage":
        daemon.serve({"op": "submit"}, error={"code": code, "message": "not now"})
    while scanner.process.poll() is None:
        if daemon.control.poll(20):
            daemon.serve({"op": "submit"}, id="b", duplicate=False)
    assert scanner.outcome()[:2] == (0, "b accepted\n")


def test_a_saw_fills_gaps_and_stops_at_a_replaced_journal(socket, example, tmp_path):
    daemon, journal, acknowledged = StandIn(socket, tmp_path), {}, []

    def add(*seqs):
        journal.update({seq: {"id": "b", "station": "saw-1", "seq": seq, "cuts": []} for seq in seqs})

    def serve_until(holds):
        while not holds():
            assert daemon.control.poll(PATIENCE_S * 1000)
            *envelope, body = daemon.control.recv_multipart()
            request = msgpack.unpackb(body)
            if request["op"] == "ack" and request["seq"] not in acknowledged:
                acknowledged.append(request["seq"])
            plans = [plan for seq, plan in journal.items() if seq > request.get("after", 0)][:request.get("limit")]
            reply = {"ok": True, "last_acknowledged": 0, "last_seq": max(journal), "plans": plans}
            daemon.control.send_multipart([*envelope, msgpack.packb(reply)])
            served.append((request["op"], len(plans)))

    served = []
    add(1)
    saw = saw_of(example, daemon)
    daemon.await_subscriber()
    serve_until(lambda: acknowledged and served[-1] == ("fetch", 0))
    add(2, 3, 4)
    for seq in 2, 4:
        daemon.publish("plan.saw-1.", journal[seq])
    serve_until(lambda: 4 in acknowledged and served[-1] == ("fetch", 0))
    add(7)
    daemon.publish("heartbeat.", {"saw-1": 7})
    daemon.publish("heartbeat.", {"saw-1": 1})
    serve_until(lambda: 7 in acknowledged and served[-1] == ("fetch", 0))
    status, output, complaints = saw.outcome()
    assert acknowledged == [int(line.split()[1]) for line in output.splitlines()] == [1, 2, 3, 4, 7]
    assert "missed plans 5 to 6, which the journal no longer holds" in complaints
    assert status == 1 and "has its journal been replaced?" in complaints


def test_keys(locked, example, tmp_path):  # noqa: F811
    def files(own, server="line"):
        return tmp_path / f"{own}.key_secret", tmp_path / f"{server}.key"

    board = "scanner", "b", "200", locked.endpoints["control"]
    saw = saw_of(example, locked, *files("saw"))
    assert example(*board, *files("scanner")).outcome()[0] == 0
    assert saw.seqs(1) == [1]
    for wrong, cause in [(files("saw"), "forbidden"), (files("stranger"), "does not admit the key"),
                         (files("scanner", "stranger"), "the server key is not the daemon's"), ((), "needs keys"),
                         ((tmp_path / "scanner.key", tmp_path / "line.key"), "holds no secret key")]:
        status, _, complaints = example(*board, *wrong).outcome()
        assert status == 1 and cause in complaints


def test_the_c_examples_build_with_find_package(installed, start, tmp_path):
    call("cmake", "-S", EXAMPLES, "-B", tmp_path / "build", f"-Dsawline_DIR={installed.libdir}/cmake/sawline",
         CC=installed.compiler, CFLAGS=" ".join(installed.flags))
    call("cmake", "--build", tmp_path / "build")
    assert call(tmp_path / "build" / "scanner", "b", "200", start().endpoints["control"]) == "b accepted\n"


def test_the_library_exports_its_header_and_nothing_else(installed):
    declared = re.findall(r"\b(sawline_\w+)\(", (installed.prefix / "include" / "sawline.h").read_text())
    symbols = call("nm", "-D", "--defined-only", installed.libdir / "libsawline.so.1")
    assert set(re.findall(r" [^A] (\w+)", symbols)) == set(declared) - {"sawline_notice_fn"}


@pytest.fixture
def mishaps(start):
    """A daemon whose second saw must reject one board for a split, and spoil two pieces of the next."""
    daemon = start("--station=saw-1", "--station=saw-2")
    for name in "split", "spoilt":
        daemon.plan(job(name, station="saw-2", defects=[], board={"length": 120, "width": 30}))
    yield daemon
    saw = daemon.status()["stations"]["saw-2"]
    assert (daemon.lookup("split")["result"], daemon.lookup("spoilt")["spoilt"]) == ("rejected", [0, 2])
    assert saw["rejected"] == 1
    eventually(lambda: "The reason: split\n" in daemon.log.read_text())


def test_the_rest_of_the_c_api(installed, mishaps, tmp_path):
    daemon, probe = mishaps, installed.build_with_pkg_config(Path(__file__).with_name("library_probe.c"))
    output = call(probe, daemon.endpoints["control"], daemon.endpoints["publish"], f"ipc://{tmp_path}/nobody")
    as_json, as_msgpack = output.splitlines()
    assert [json.loads(as_json)] == [msgpack.unpackb(bytes.fromhex(as_msgpack))] == daemon.fetch_all()


def test_the_rest_of_the_python_api(installed, mishaps, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(installed.python_path)
    import sawline

    daemon, nobody = mishaps, f"ipc://{tmp_path}/nobody"
    control = daemon.endpoints["control"]
    with sawline.Scanner(control) as scanner, sawline.Station("saw-1", control) as station:
        assert station.next_plan(0) is None
        with pytest.raises(sawline.Refused, match="too_large"):
            scanner.submit(job(meta={"scan": "x" * (20 << 20)}))
        assert scanner.submit(job(7)) == {"id": "7", "duplicate": False}
        plan = station.next_plan()
        assert sawline.Plan.__required_keys__ <= plan.keys()
        station.ack(plan, "rejected")
    assert daemon.ask({"op": "lookup", "id": "7"})["result"] == "rejected"
    with sawline.Station("saw-1", control, after=0) as station:
        assert station.next_plan() == plan
    with sawline.Station("saw-2", control) as station:
        station.ack(station.next_plan(), "rejected", reason="split", board_at_fault=True)
        assert daemon.status()["stations"]["saw-2"]["rejected_in_a_row"] == 0
        station.keep_contact()
        station.ack(station.next_plan(), spoilt={2, 0})
    with sawline.Station("saw-1", nobody, timeout_ms=20) as station:
        assert station.next_plan(50) is None
    with sawline.Scanner(nobody, timeout_ms=20, tries=2) as scanner, pytest.raises(sawline.NoAnswer, match="nobody"):
        scanner.submit(job())
    with pytest.raises(ValueError, match="nonsense: an endpoint is tcp://"):
        sawline.Station("saw-1", control, "nonsense")


def test_pip_installs_the_package_offline(tmp_path):
    source, target = shutil.copytree(ROOT / "clients" / "python", tmp_path / "source"), tmp_path / "target"
    call(sys.executable, "-m", "pip", "install", "--no-build-isolation", "--no-index", "--no-deps", "--no-cache-dir",
         "--target", target, source)
    assert (target / "sawline" / "py.typed").exists()
    version = call(sys.executable, "-c", "import importlib.metadata as m, sawline; print(m.version('sawline'))",
                   PYTHONPATH=str(target))
    assert run("sawline", "--version").stdout == f"sawline {version}"
