"""The subcommands that talk to a daemon: the real one, or the test in its place where it has to misbehave."""
import json
import os
import re
import subprocess
from pathlib import Path

import msgpack
import pytest
import zmq
import zmq.auth

from harness import BIN, PATIENCE_S, answer, eventually, job, lines, run


@pytest.fixture
def spawn():
    """Starts `sawline` commands that end with the test."""
    processes = []

    def spawn_one(*arguments):
        processes.append(subprocess.Popen([BIN / "sawline", *arguments], stdout=subprocess.PIPE,
                                          stderr=subprocess.PIPE, text=True))
        return processes[-1]

    yield spawn_one
    for process in processes:
        process.kill()
        process.communicate()


def printed(text, key):
    return [json.loads(line)[key] for line in text.splitlines()]


def flags_for(daemon, *ports):
    return [f"--{port}={daemon.endpoints[port]}" for port in ports]


def submit(daemon, jobs, *flags):
    return run("sawline", "submit", *flags_for(daemon, "control"), *flags, "-", stdin=lines(jobs))


class StandIn:
    """A daemon's publish and control sockets, worked by the test."""

    def __init__(self, socket, folder):
        self.publisher, self.control = socket(zmq.XPUB), socket(zmq.ROUTER)
        self.endpoints = {port: f"ipc://{folder}/{port}" for port in ("publish", "control")}
        self.flags = flags_for(self, *self.endpoints)
        self.publisher.bind(self.endpoints["publish"])
        self.control.bind(self.endpoints["control"])

    def await_subscriber(self):
        while self.publisher.recv() != b"\x01heartbeat.":
            pass

    def publish(self, topic, message):
        self.publisher.send_multipart([topic.encode(), msgpack.packb(message)])

    def serve(self, expected, **reply):
        *envelope, request = self.control.recv_multipart()
        assert expected.items() <= msgpack.unpackb(request).items()
        if reply:
            self.control.send_multipart([*envelope, msgpack.packb({"ok": "error" not in reply, **reply})])

    def serve_fetch(self, after, *seqs):
        self.serve({"op": "fetch", "station": "saw-1", "after": after}, last_seq=max((after, *seqs)),
                   plans=[{"seq": seq} for seq in seqs])


def test_scanned_planks_reach_a_station(start, spawn, tmp_path):
    scanner = f"ipc://{tmp_path}/scanner"
    daemon = start(f"--subscribe={scanner}", "--time-limit-ms=20")
    saw = spawn("station", "--count=4", *flags_for(daemon, "publish"), "--timeout-ms=60000", "saw-1")
    assert "listening" in saw.stderr.readline()
    for seed, route in enumerate([f"--bind={scanner}", *flags_for(daemon, "pull")]):
        assert run("sawline", "scan", route, "--count=2", f"--seed={seed}", "--per-minute=6000").returncode == 0
    plans = [json.loads(line) for line in saw.communicate(timeout=PATIENCE_S)[0].splitlines()]
    assert [plan["seq"] for plan in plans] == [1, 2, 3, 4]
    assert all(plan["placements"] for plan in plans)
    assert len({json.dumps([plan["board"], plan["defects"]]) for plan in plans}) == 4


def test_scanned_planks_can_fill_an_order(start, lists):
    daemon = start(lists.save(doors="id,length,width,quantity\nrail,200,30,3\n", other="length,width\n9,9\n"))
    assert run("sawline", "scan", *flags_for(daemon, "pull"), "--cutlist=doors", "--count=1").returncode == 0
    eventually(lambda: daemon.order("doors")["complete"])


def test_scan_sends_a_file_up_to_its_first_bad_line(start):
    daemon = start()
    saw = daemon.subscribe("")
    done = run("sawline", "scan", f"--pull={daemon.endpoints['pull']}", "-", stdin=lines([job("a")]) + "oops\n")
    assert done.returncode == 1 and "job 2: bad JSON" in done.stderr
    assert answer(saw)[1]["id"] == "a"


def test_made_up_boards_may_be_left_to_the_open_orders(start, lists):
    daemon = start(lists.save(**{f"order-{n}": "length,width,quantity\n90,20,1\n" for n in range(6)}),
                   "--time-limit-ms=10000")
    assert run("sawline", "scan", f"--pull={daemon.endpoints['pull']}", "--open-orders", "--count=1").returncode == 0
    eventually(daemon.fetch_all)
    assert len({placed["cutlist"] for placed in daemon.fetch_all()[0]["placements"]}) == 6
    assert " order-0, order-1, order-2, order-3 and 2 more " in daemon.command("status", "--format=text").stdout


def test_status_as_json_and_as_text(start, lists):
    daemon = start(lists.save(doors="id,length,width,quantity\ntür,40.5,30,7\nslat,9,9,\n"))
    assert json.loads(daemon.command("status").stdout)["counters"]["planned"] == 0
    text = daemon.command("status", "--format=text").stdout
    assert "\ncounters: received 0, " in text and "\n  saw-1  doors " in text
    assert """
      id    length  width  ordered  remade  reserved  cut  left
      tür   40.5    30     7        0       0         0    7
      slat  9       9      -        0       0         0    -
""" in text


def test_submit_reports_each_job_and_can_be_run_again(start):
    daemon = start()
    assert submit(daemon, [job("a")]).returncode == 0
    done = submit(daemon, [job("a"), job("a", saw={"kerf": 1}), job("b", saw={"kref": 1}), [], job("c")],
                  "--format=text")
    assert done.returncode == 1
    assert [line.split(")")[0] for line in done.stdout.splitlines()] == [
        "a: was already accepted", "a: refused (duplicate_id", "b: refused (invalid_job", "refused (malformed",
        "c: accepted"]


def test_submit_outlasts_silence_and_passing_refusals(socket, spawn, tmp_path):
    daemon = StandIn(socket, tmp_path)
    (tmp_path / "jobs").write_text(lines([job("a")]))
    scanner = spawn("submit", daemon.flags[1], "--timeout-ms=500", tmp_path / "jobs")
    request = {"op": "submit", "job": job("a")}
    daemon.serve(request)
    for code in "busy", "storage":
        daemon.serve(request, error={"code": code, "message": "not now"})
    while scanner.poll() is None:
        if daemon.control.poll(20):
            daemon.serve(request, id="a", duplicate=True)
    output, complaints = scanner.communicate()
    assert (scanner.returncode, printed(output, "id")) == (0, ["a"])
    assert "does not answer; trying again" in complaints


@pytest.mark.parametrize("ports", [("publish", "control"), ("control",)])
def test_a_late_station_catches_up_and_resumes_after_what_it_acknowledged(start, spawn, ports):
    daemon = start("--time-limit-ms=0")
    saw = "station", *flags_for(daemon, *ports), "saw-1"
    submit(daemon, [job(n) for n in range(100)])
    assert printed(run("sawline", *saw, "--ack", "--count=70").stdout, "seq") == list(range(1, 71))
    assert printed(run("sawline", *saw, "--after=5", "--count=2").stdout, "seq") == [6, 7]
    assert "has its journal been replaced?" in run("sawline", *saw, "--after=101").stderr
    resumed = spawn(*saw, "--ack", "--count=40")
    submit(daemon, [job(n) for n in range(100, 110)])
    assert printed(resumed.communicate(timeout=PATIENCE_S)[0], "seq") == list(range(71, 111))
    assert daemon.status()["stations"]["saw-1"]["unacknowledged"] == 0


def test_a_station_is_not_given_again_what_it_cut_after_skipping_some(start):
    daemon = start("--time-limit-ms=0")
    saw = "station", *flags_for(daemon, "control"), "--ack", "--count=1", "saw-1"
    submit(daemon, [job(n) for n in range(5)])
    assert [printed(run("sawline", *saw, *more).stdout, "seq") for more in (["--after=3"], [])] == [[4], [5]]


def test_the_deepest_plan_can_be_fetched(start):
    daemon, meta = start(), {}
    for _ in range(30):
        meta = {"in": meta}
    daemon.push(job(meta=meta))
    done = run("sawline", "station", *flags_for(daemon, "control"), "--count=1", "saw-1")
    assert printed(done.stdout, "meta") == [meta]


def test_a_station_fetches_what_publishing_dropped(socket, spawn, tmp_path):
    daemon = StandIn(socket, tmp_path)
    saw = spawn("station", *daemon.flags, "--timeout-ms=600000", "saw-1")
    daemon.serve({"op": "fetch", "limit": 0}, last_acknowledged=0)
    daemon.serve_fetch(0)
    daemon.await_subscriber()
    for seq in 1, 3, 4:
        daemon.publish("plan.saw-1.", {"seq": seq})
    daemon.serve_fetch(1, 2, 3, 4)
    daemon.serve_fetch(4)
    daemon.publish("heartbeat.", {"saw-1": 8})
    daemon.serve_fetch(4, 7, 8)
    daemon.serve_fetch(8)
    daemon.publish("heartbeat.", {"saw-1": 2})
    output, complaints = saw.communicate(timeout=PATIENCE_S)
    assert printed(output, "seq") == [1, 2, 3, 4, 7, 8]
    assert "missed plans 5 to 6, which the journal no longer holds" in complaints
    assert saw.returncode == 1 and "has its journal been replaced?" in complaints


def test_a_station_given_only_publish_reports_a_gap(socket, spawn, tmp_path):
    daemon = StandIn(socket, tmp_path)
    saw = spawn("station", daemon.flags[0], "--count=2", "saw-1")
    daemon.await_subscriber()
    for seq in 5, 8:
        daemon.publish("plan.saw-1.", {"seq": seq})
    output, complaints = saw.communicate(timeout=PATIENCE_S)
    assert printed(output, "seq") == [5, 8] and "missed plans 6 to 7\n" in complaints
    done = run("sawline", "station", daemon.flags[0], "--ack", "saw-1")
    assert done.returncode == 2 and "--ack needs --control" in done.stderr


@pytest.mark.parametrize("port, complaint", [("publish", "has no station saw-2"), ("control", "unknown_station")])
def test_a_station_that_the_daemon_lacks(start, port, complaint):
    done = run("sawline", "station", *flags_for(start(), port), "saw-2")
    assert done.returncode == 1 and complaint in done.stderr


@pytest.fixture
def keys(tmp_path):
    """Makes keys, and gives the section that `keygen` printed for each."""
    return {name: run("sawline", "keygen", f"--dir={tmp_path}", name).stdout
            for name in ("line", "scanner", "saw", "office", "stranger")}


def key_flags(folder, own, server="line"):
    return [f"--key={folder}/{own}.key_secret", f"--server-key={folder}/{server}.key"]


def test_keygen_keeps_the_secret_private_and_overwrites_nothing(keys, tmp_path):
    secret_file = tmp_path / "saw.key_secret"
    public, secret = zmq.auth.load_certificate(secret_file)
    assert zmq.curve_public(secret) == public and f"public-key = {public.decode()}\n" in keys["saw"]
    assert zmq.auth.load_certificate(tmp_path / "saw.key") == (public, None)
    assert secret_file.stat().st_mode & 0o777 == 0o600

    (tmp_path / "line.key_secret").unlink()
    before = {path: path.read_text() for path in tmp_path.iterdir()}
    for name in "saw", "line":
        done = run("sawline", "keygen", f"--dir={tmp_path}", name)
        assert done.returncode == 1 and "File exists" in done.stderr
    assert {path: path.read_text() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("own, complaint", [("saw.key", "holds no secret key"), ("short", "holds no secret key"),
                                            ("missing", "No such file"), (".", "Is a directory"),
                                            ("saw.key_secret", "--key and --server-key go together")])
def test_a_wrong_key_file(keys, tmp_path, own, complaint):
    (tmp_path / "short").write_text('curve\n    public-key = "abc"\n    secret-key = "abc"\n')
    done = run("sawline", "status", f"--control=ipc://{tmp_path}/nobody", f"--key={tmp_path}/{own}")
    assert (done.returncode, done.stdout) == (2, "") and complaint in done.stderr


@pytest.fixture
def locked(start, keys, tmp_path):
    """A daemon that admits all but the stranger."""
    (tmp_path / "line.conf").write_text(
        f"[daemon]\nkey = {tmp_path}/line.key_secret\n" + keys["scanner"].replace("= observer", "= scanner")
        + keys["saw"].replace("= observer", "= saw\nstation = saw-1") + keys["office"]
        + f"[scanner camera]\nendpoint = ipc://{tmp_path}/camera\nfile = {tmp_path}/scanner.key\n")
    return start(f"--config={tmp_path}/line.conf", "--time-limit-ms=0")


def test_every_command_works_with_keys(locked, tmp_path):
    scanner, saw = key_flags(tmp_path, "scanner"), key_flags(tmp_path, "saw")
    assert submit(locked, [job()], *scanner).returncode == 0
    for seed, route in enumerate([f"--bind=ipc://{tmp_path}/camera", *flags_for(locked, "pull")]):
        assert run("sawline", "scan", route, "--count=1", f"--seed={seed}", "--timeout-ms=60000",
                   *scanner).returncode == 0
    station = "station", *flags_for(locked, "publish", "control"), *saw, "--ack", "--count=3", "saw-1"
    done = run("sawline", *station)
    assert (done.returncode, printed(done.stdout, "seq")) == (0, [1, 2, 3])
    assert run("sawline", "status", *flags_for(locked, "control"), *key_flags(tmp_path, "office")).returncode == 0
    assert printed(submit(locked, [job("b")], *saw).stdout, "error")[0]["code"] == "forbidden"


@pytest.mark.parametrize("pair, cause", [(("stranger", "line"), "does not admit the key"),
                                         (("saw", "stranger"), "the server key is not the daemon's"),
                                         (None, "the daemon needs keys")])
def test_a_refused_handshake_is_explained(locked, tmp_path, pair, cause):
    flags = ["--timeout-ms=60000", *(key_flags(tmp_path, *pair) if pair else [])]
    for port, *call in ("control", "status"), ("control", "submit", "-"), ("pull", "scan"), \
                       ("publish", "station", "saw-1"):
        done = run("sawline", *call, *flags_for(locked, port), *flags, stdin=lines([job()]))
        assert done.returncode == 1 and f"{locked.endpoints[port]}: the handshake was refused" in done.stderr
        assert cause in done.stderr


def test_a_publishing_scanner_admits_only_its_daemon(locked, tmp_path):
    done = run("sawline", "scan", f"--bind=ipc://{tmp_path}/camera", "--count=1", "--timeout-ms=1500",
               *key_flags(tmp_path, "scanner", "stranger"))
    assert done.returncode == 1 and f"{tmp_path}/camera: " in done.stderr


@pytest.mark.parametrize("call", [
    "status --control", "pause saw-1 --control", "resume saw-1 --control", "restart-order kitchen --control",
    "submit - --tries=2 --control", "scan --pull", "scan --bind"])
def test_a_silent_daemon_is_named(tmp_path, call):
    endpoint = f"ipc://{tmp_path}/nobody"
    done = run("sawline", *call.split(), endpoint, "--timeout-ms=50", stdin=lines([job()]))
    assert done.returncode == 1 and f"{endpoint}: the daemon does not answer" in done.stderr


@pytest.mark.parametrize("flag", ["--control", "--publish"])
def test_a_station_names_the_daemon_that_it_waits_for(spawn, tmp_path, flag):
    saw = spawn("station", flag, f"ipc://{tmp_path}/nobody", "--timeout-ms=50", "saw-1")
    assert f"ipc://{tmp_path}/nobody" in saw.stderr.readline()


def test_every_command_has_help_and_version():
    commands = re.findall(r"^  ([a-z-]+)  ", run("sawline", "--help").stdout, re.MULTILINE)
    assert {"solve", "restart-order", "keygen"} <= set(commands)
    for words in ["sawlined"], ["sawline"], *(["sawline", command] for command in commands):
        helped, version = run(*words, "--help"), run(*words, "--version")
        assert helped.returncode == version.returncode == 0
        assert helped.stdout.startswith(f"usage: {' '.join(words)} ")
        assert " ".join(words) in helped.stdout.partition("\nexample:\n")[2]
        assert re.fullmatch(words[0] + r" \d+\.\d+\.\d+\n", version.stdout)


def at_a_terminal(*arguments):
    screen, terminal = os.openpty()
    with open(screen, "rb", buffering=0) as reader, open(terminal, "wb") as writer:
        subprocess.run([BIN / "sawline", *arguments], stdout=writer, timeout=PATIENCE_S, check=True)
        return reader.readline().decode()


def test_text_at_a_terminal_and_json_in_a_pipe(start, tmp_path):
    [control], jobs = flags_for(start(), "control"), tmp_path / "jobs"
    jobs.write_text(lines([job()]))
    for call in (["solve", jobs], ["cutlist", Path(__file__).parents[3] / "docs" / "example-cut-list.csv"],
                 ["submit", control, jobs], ["station", control, "--count=1", "saw-1"], ["status", control]):
        assert re.match(r"[^{]*\w", at_a_terminal(*call)), call
        assert isinstance(json.loads(run("sawline", *call).stdout), dict), call


def test_wide_names_align_in_a_text_table(spawn, socket, tmp_path):
    control = socket(zmq.REP)
    control.bind(f"ipc://{tmp_path}/control")
    status = spawn("status", f"--control=ipc://{tmp_path}/control", "--format=text")
    control.recv()
    pieces = [{"id": name, "cut": 1} for name in ("棚板", "shelf", "Tu\u0308r")]
    control.send(msgpack.packb({"ok": True, "pieces": pieces}))
    assert status.stdout.read().splitlines()[-4:] == ["  id     cut", "  棚板   1", "  shelf  1", "  Tu\u0308r    1"]
