"""The real programs, driven from outside."""
import http.client
import json
import os
import random
import resource
import signal
import subprocess
import time
from pathlib import Path
from urllib.parse import urlsplit

import msgpack
import zmq

BIN = Path(os.environ.get("SAWLINE_BIN", Path(__file__).parents[2] / "build" / "bin"))
SANITIZED = b"san_init" in (BIN / "sawline").read_bytes()

# Only there so that a broken program fails its test and does not hang it.
PATIENCE_S = int(os.environ.get("SAWLINE_PATIENCE_S", 120))


def job(name="job", **fields):
    return {"id": name, "board": {"length": 200, "width": 100},
            "defects": [{"x1": 100, "y1": 50, "x2": 105, "y2": 54}],
            "pieces": [{"id": "door", "length": 40, "width": 30, "value": 10}], **fields}


def board(name, **fields):
    """A job that leaves its pieces to a cut list."""
    return job(name, **{"pieces": None, "defects": [], **fields})


def hard_job(name, **fields):
    """A sheet that no search finishes."""
    dice = random.Random(1)
    corners = [(dice.randrange(5900), dice.randrange(3100)) for _ in range(60)]
    pieces = [{"length": dice.randrange(150, 900), "width": dice.randrange(150, 900)} for _ in range(40)]
    return job(name, board={"length": 6000, "width": 3200}, pieces=pieces, saw={"kerf": 3},
               defects=[{"x1": x, "y1": y, "x2": x + 9, "y2": y + 9} for x, y in corners], **fields)


def bulky(name):
    return job(name, meta={"photo": bytes(100_000)}, time_limit_ms=0)


def lines(jobs):
    return "".join(json.dumps(one) + "\n" for one in jobs)


def run(program, *arguments, stdin=""):
    return subprocess.run([BIN / program, *arguments], input=stdin, capture_output=True, text=True,
                          timeout=PATIENCE_S)


def solve(text, *flags, quietly=True):
    """The exit status and the answers."""
    done = run("sawline", "solve", *flags, "-", stdin=text)
    assert not quietly or done.stderr == "" or done.stderr.startswith("\nBoards used: ")
    return done.returncode, [json.loads(line) for line in done.stdout.splitlines()]


def eventually(holds):
    deadline = time.monotonic() + PATIENCE_S
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def limit_files(daemon, size):
    resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))


class Folder:
    """A cut-list folder, which is made by the first save."""

    def __init__(self, path):
        self.path = path

    def save(self, **lists):
        """Returns the daemon's flag."""
        self.path.mkdir(exist_ok=True)
        for name, text in lists.items():
            (self.path / f"{name}.csv").write_text(text)
        return f"--cutlist-dir={self.path}"


class Daemon:
    """sawlined on loopback ports of the system's choosing."""

    def __init__(self, socket, log, flags, **process_options):
        self.log, self.socket, self.exit_status = log, socket, 0
        ports = [f"--{name}=tcp://127.0.0.1:*" for name in ("pull", "publish", "control")]
        command = [*process_options.pop("under", []), BIN / "sawlined", *ports, *flags]
        # A pipe, since a test may limit the size of the daemon's files.
        self.process = subprocess.Popen(command, stderr=subprocess.PIPE, **process_options)
        with log.open("w") as file, self.process.stderr:
            self.logger = subprocess.Popen(["cat"], stdin=self.process.stderr, stdout=file)

    def connect(self):
        eventually(lambda: "ready;" in self.log.read_text() or self.process.poll() is not None)
        assert self.process.poll() is None, self.log.read_text()
        words = [line.split() for line in self.log.read_text().splitlines()]
        self.endpoints = {line[1]: line[3] for line in words if line[2:3] == ["on"]}
        self.jobs = self.socket(zmq.PUSH, self.endpoints["pull"])
        self.control = self.socket(zmq.REQ, self.endpoints["control"])

    def subscribe(self, *topics):
        """Subscriptions take effect in order, so the first heartbeat shows that all have."""
        subscriber = self.socket(zmq.SUB, self.endpoints["publish"])
        for topic in (*topics, "heartbeat."):
            subscriber.subscribe(topic)
        heartbeat(subscriber)
        return subscriber

    def push(self, *jobs):
        for one in jobs:
            self.jobs.send(one if isinstance(one, bytes) else msgpack.packb(one))

    def ask(self, request):
        self.control.send(request if isinstance(request, bytes) else msgpack.packb(request))
        return msgpack.unpackb(self.control.recv())

    def status(self):
        return self.ask({"op": "status"})

    def submit(self, one):
        return self.ask({"op": "submit", "job": one})

    def ack(self, seq, result="cut", station="saw-1", **fields):
        return self.ask({"op": "ack", "station": station, "seq": seq, "result": result, **fields})

    def fetch_all(self, station="saw-1"):
        plans = []
        while page := self.ask({"op": "fetch", "station": station, "after": plans[-1]["seq"] if plans else 0})["plans"]:
            plans += page
        return plans

    def settle(self):
        eventually(lambda: self.status()["queue"]["in_hand"] == 0)

    def plan(self, one):
        reply = self.submit(one)
        assert reply["ok"], reply
        self.settle()
        return self.lookup(one["id"])["plan"]

    def lookup(self, name, **fields):
        return self.ask({"op": "lookup", "id": name, **fields})

    def order(self, name):
        return self.status()["orders"][name]

    def command(self, name, *arguments):
        return run("sawline", name, f"--control={self.endpoints['control']}", *arguments)

    def reload(self):
        def reloads():
            return self.log.read_text().count(": reload")

        before = reloads()
        self.process.send_signal(signal.SIGHUP)
        eventually(lambda: reloads() > before)

    def kill(self):
        self.process.kill()
        self.exit_status = -signal.SIGKILL
        self.stop()

    def stop(self):
        self.process.terminate()
        try:
            exit_status = self.process.wait(PATIENCE_S)
        finally:
            self.process.kill()
            self.logger.wait()
        assert exit_status == self.exit_status, self.log.read_text()


class Monitor:
    """sawline monitor, by default on a port of the system's choosing."""

    def __init__(self, *flags, under=()):
        self.process = subprocess.Popen([*under, BIN / "sawline", "monitor", "--http=127.0.0.1:0", *flags],
                                        stderr=subprocess.PIPE, text=True)
        greeting = self.process.stderr.readline()
        assert greeting.startswith("monitor at http"), greeting
        self.url = greeting.split()[-1]

    def get(self, path, method="GET", **headers):
        """The response, with its body as `text`."""
        connection = http.client.HTTPConnection(urlsplit(self.url).netloc, timeout=PATIENCE_S)
        connection.request(method, "/" + path, headers=headers)
        response = connection.getresponse()
        response.text = response.read().decode()
        connection.close()
        return response

    def json(self, path):
        response = self.get(path)
        assert response.status == 200, response.text
        return json.loads(response.text)

    def await_line(self):
        """Until the daemon answers and its next plan will be heard."""
        eventually(lambda: self.json("api/line")["subscribed"])

    def stop(self):
        self.process.terminate()
        try:
            log = self.process.communicate(timeout=PATIENCE_S)[1] if self.process.returncode is None else ""
        finally:
            self.process.kill()
        assert self.process.returncode == 0, log


def code(reply):
    """Why a request was refused, or None."""
    return None if reply["ok"] else reply["error"]["code"]


def receive(subscriber, wanted):
    deadline = time.monotonic() + PATIENCE_S
    while time.monotonic() < deadline:
        topic, body = subscriber.recv_multipart()
        if wanted(topic):
            return topic.decode(), msgpack.unpackb(body)
    raise TimeoutError


def heartbeat(subscriber):
    return receive(subscriber, lambda topic: topic == b"heartbeat.")[1]


def answer(subscriber):
    """The topic and body of the next plan or refusal."""
    return receive(subscriber, lambda topic: topic != b"heartbeat.")
