"""The daemon's side of systemd's protocols, with the test in systemd's place."""
import os
import socket as plain
import subprocess

import pytest

from harness import BIN, PATIENCE_S, job


@pytest.fixture
def manager(tmp_path):
    with plain.socket(plain.AF_UNIX, plain.SOCK_DGRAM) as listener:
        listener.bind(str(tmp_path / "notify"))
        listener.settimeout(PATIENCE_S)
        yield listener


def test_notifications_follow_the_daemons_life(start, config, manager):
    def next_with(text):
        while text not in (message := manager.recv(4096).decode()):
            pass
        return message

    daemon = start(config(""), env={**os.environ, "NOTIFY_SOCKET": manager.getsockname(), "WATCHDOG_USEC": "1500000"})
    next_with("READY=1")
    daemon.submit(job())
    assert next_with("1 planned") == "STATUS=1 planned, 0 refused, 0 in progress\nWATCHDOG=1"
    config("nonsense")
    daemon.reload()
    next_with("RELOADING=1")
    assert manager.recv(4096) == b"READY=1"
    next_with("RELOAD REFUSED")
    daemon.process.terminate()
    next_with("STOPPING=1")


def passing(listeners):
    """Options for a process that is to inherit the sockets as from systemd."""
    moves = " ".join(f"{3 + n}<&{listener.fileno()}" for n, listener in enumerate(listeners.values()))
    script = f'LISTEN_PID=$$ LISTEN_FDS={len(listeners)} LISTEN_FDNAMES={":".join(listeners)} exec "$@" {moves}'
    return ["bash", "-c", script, "-"], [listener.fileno() for listener in listeners.values()]


def test_sockets_are_taken_by_name(start, tmp_path):
    path = str(tmp_path / "pull")
    with plain.create_server(("127.0.0.1", 0)) as control, plain.create_server(path, family=plain.AF_UNIX) as pull:
        under, fds = passing({"control": control, "pull": pull})
        for name in "ab":
            daemon = start(under=under, pass_fds=fds)
            assert daemon.endpoints["control"] == f"tcp://127.0.0.1:{control.getsockname()[1]}"
            assert daemon.endpoints["pull"] == f"ipc://{path}"
            assert daemon.submit(job(name))["ok"]
            daemon.stop()
    assert os.path.exists(path)


@pytest.mark.parametrize("name, host, complaint", [
    ("pull", "0.0.0.0", "beyond loopback"), ("other", "127.0.0.1", "FileDescriptorName")])
def test_a_passed_socket_is_checked(name, host, complaint):
    with plain.create_server((host, 0)) as listener:
        under, fds = passing({name: listener})
        done = subprocess.run([*under, BIN / "sawlined"], pass_fds=fds, capture_output=True, text=True,
                              timeout=PATIENCE_S)
    assert done.returncode == 2 and complaint in done.stderr
