"""A log that nobody reads."""
import os
import re
import signal
import socket as plain
import subprocess

import msgpack
import pytest
import zmq

from harness import BIN, PATIENCE_S, eventually


class Unread:
    """A daemon whose standard error is a pipe that is full from the start."""

    def __init__(self, socket, folder, *flags):
        reader, writer = os.pipe()
        os.set_blocking(writer, False)
        with pytest.raises(BlockingIOError):
            while True:
                os.write(writer, b"\n" * 4096)
        os.set_blocking(writer, True)
        ports = [f"--{name}=ipc://{folder}/{name}" for name in ("pull", "publish", "control")]
        self.process = subprocess.Popen([BIN / "sawlined", *ports, *flags], stdout=writer, stderr=writer)
        os.close(writer)
        self.log = os.fdopen(reader)
        self.control = socket(zmq.REQ, f"ipc://{folder}/control")

    def status(self):
        self.control.send(msgpack.packb({"op": "status"}))
        return msgpack.unpackb(self.control.recv())


@pytest.fixture
def unread(socket, tmp_path):
    made = []

    def make(*flags):
        made.append(Unread(socket, tmp_path, *flags))
        made[-1].status()
        return made[-1]

    yield make
    for daemon in made:
        daemon.process.kill()
        daemon.process.wait()
        daemon.log.close()


def test_the_daemon_serves_reloads_and_exits(unread, config):
    daemon = unread(config(""))
    config("nonsense")
    daemon.process.send_signal(signal.SIGHUP)
    eventually(lambda: not daemon.status()["reload"]["ok"])
    daemon.process.terminate()
    assert daemon.process.wait(PATIENCE_S) == 0


def test_a_manager_that_does_not_read_holds_nothing_up(start, tmp_path):
    with plain.socket(plain.AF_UNIX, plain.SOCK_DGRAM) as manager:
        manager.bind(str(tmp_path / "notify"))
        for _ in range(2000):  # fills its queue
            with plain.socket(plain.AF_UNIX, plain.SOCK_DGRAM) as sender:
                try:
                    sender.sendto(b"X=1", plain.MSG_DONTWAIT, manager.getsockname())
                except BlockingIOError:
                    break
        daemon = start(env={**os.environ, "NOTIFY_SOCKET": manager.getsockname()})
        daemon.reload()
        assert daemon.status()["reload"]["ok"]
        daemon.stop()


def test_entries_are_dropped_counted_and_reported(unread, tmp_path):
    # Each reload logs a long line about this path.
    folder = tmp_path.joinpath(*["x" * 200] * 8)
    folder.mkdir(parents=True)
    (folder / "conf").write_text("")
    daemon = unread(f"--config={folder}/conf")
    (folder / "conf").unlink()
    for _ in range(20000):
        daemon.process.send_signal(signal.SIGHUP)
        if daemon.status()["log_dropped"] > 10:
            break
    dropped = daemon.status()["log_dropped"]
    daemon.process.terminate()
    text = daemon.log.read()
    assert "ready;" in text and len(text) < 2 << 20
    assert sum(map(int, re.findall(r"dropped (\d+) entries", text))) >= dropped > 10
    assert daemon.process.wait(PATIENCE_S) == 0
