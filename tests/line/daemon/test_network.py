"""Host names, addresses to bind, and links that are slow or dead."""
import os
import subprocess

import msgpack
import pytest
import zmq

from harness import answer, eventually, job, run

SHIM = r"""
/* Preloaded into the daemon, so that no query leaves the machine and no test waits long.
 *
 * The addresses of NAME are the words in the file $SHIM_FOLDER/NAME. With no such file the name is unknown,
 * and a FIFO makes the look-up hang. */
#include <dlfcn.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>

typedef int resolve_fn(const char *, const char *, const struct addrinfo *, struct addrinfo **);
typedef int set_fn(int, int, int, const void *, socklen_t);

static FILE *open_in_folder(const char *name, const char *mode)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", getenv("SHIM_FOLDER"), name);
    return fopen(path, mode);
}

int getaddrinfo(const char *name, const char *service, const struct addrinfo *hints, struct addrinfo **out)
{
    resolve_fn *real = (resolve_fn *)dlsym(RTLD_NEXT, "getaddrinfo");
    struct addrinfo numeric = *hints;
    numeric.ai_flags |= AI_NUMERICHOST;
    if (real(name, service, &numeric, out) == 0)
        return 0;
    FILE *file = open_in_folder(name, "r");
    if (!file)
        return EAI_NONAME;
    *out = NULL;
    struct addrinfo **end = out;
    for (char address[64]; fscanf(file, "%63s", address) == 1;)
        if (real(address, service, &numeric, end) == 0)
            end = &(*end)->ai_next;
    fclose(file);
    return *out ? 0 : EAI_NONAME;
}

/* Notes each TCP_USER_TIMEOUT in the file `timeouts`. */
int setsockopt(int fd, int level, int option, const void *value, socklen_t size)
{
    set_fn *real = (set_fn *)dlsym(RTLD_NEXT, "setsockopt");
    if (level != IPPROTO_TCP || option != TCP_USER_TIMEOUT)
        return real(fd, level, option, value, size);
    const int asked = *(const int *)value;
    FILE *file = open_in_folder("timeouts", "a");
    if (file) {
        fprintf(file, "%d\n", asked);
        fclose(file);
    }
    return real(fd, level, option, value, size);
}
"""


@pytest.fixture(scope="module")
def shim(tmp_path_factory):
    path = tmp_path_factory.mktemp("shim") / "shim.so"
    subprocess.run(["cc", "-D_GNU_SOURCE", "-shared", "-fPIC", "-o", path, "-xc", "-"], input=SHIM, text=True,
                   check=True)
    return path


@pytest.fixture
def shimmed(start, shim, tmp_path):
    env = {**os.environ, "LD_PRELOAD": str(shim), "SHIM_FOLDER": str(tmp_path),
           "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}
    return lambda *flags: start("--insecure", *flags, env=env)


def scanner_on(socket, host, port="*"):
    scanner = socket(zmq.XPUB)
    scanner.ipv6 = ":" in host
    try:
        scanner.bind(f"tcp://{host}:{port}")
    except zmq.ZMQError:
        if not scanner.ipv6:
            raise
        pytest.skip("the machine has no IPv6")
    return scanner, scanner.last_endpoint.decode().rsplit(":", 1)[1]


def assert_heard(daemon, scanner, name):
    saw = daemon.subscribe("plan.")
    assert scanner.recv() == b"\x01"
    scanner.send(msgpack.packb(job(name)))
    assert answer(saw)[1]["id"] == name


def test_a_name_that_hangs_holds_up_no_scanner_reload_or_exit(shimmed, socket, config, tmp_path):
    os.mkfifo(tmp_path / "slow.test")
    (tmp_path / "north.test").write_text("127.0.0.1")
    scanner, port = scanner_on(socket, "127.0.0.1")
    daemon = shimmed(config(f"[daemon]\nsubscribe = tcp://slow.test:{port}\nsubscribe = tcp://north.test:{port}"))
    assert_heard(daemon, scanner, "a")
    assert [one["connected"] for one in daemon.status()["scanners"]] == [False, True]
    config(f"[daemon]\nsubscribe = tcp://slow.test:{int(port) - 1}")
    daemon.reload()
    assert len(daemon.status()["scanners"]) == 1
    daemon.stop()


def test_a_name_that_fails_is_logged_and_one_that_moves_is_followed(shimmed, socket, tmp_path):
    first, port = scanner_on(socket, "127.0.0.2")
    second, _ = scanner_on(socket, "127.0.0.3", port)
    daemon = shimmed(f"--subscribe=tcp://north.test:{port}")
    eventually(lambda: "cannot resolve north.test" in daemon.log.read_text())
    (tmp_path / "north.test").write_text("127.0.0.2")
    assert_heard(daemon, first, "a")
    (tmp_path / "north.test").write_text("127.0.0.3")
    first.close(linger=0)
    assert_heard(daemon, second, "b")


@pytest.mark.parametrize("host", ["127.0.0.1", "[::1]"])
def test_each_address_of_a_name_is_tried(shimmed, socket, tmp_path, host):
    scanner, port = scanner_on(socket, host)
    (tmp_path / "north.test").write_text("127.0.0.2 ::1 127.0.0.1")
    assert_heard(shimmed(f"--subscribe=tcp://north.test:{port}"), scanner, "a")


@pytest.mark.parametrize("host", ["localhost", "LocalHost", "lo"])
def test_loopback_is_bound_by_name(start, host):
    flag = f"--control=tcp://{host}:*"
    assert run("sawlined", "--check-config", flag).returncode == 0
    assert start(flag).status()["endpoints"]["control"].startswith("tcp://127.0.0.1:")


@pytest.mark.parametrize("flags, complaint, status", [
    ("--publish=tcp://saws.example.test:7291", "must have an IP address, a network interface", 2),
    ("--publish=tcp://127.0.0.256:7291", "must have an IP address, a network interface", 2),
    ("--publish=tcp://nowhere9:7291", "names no network interface", 1),  # it may yet be plugged in
    ("--publish=tcp://127.0.0.1:00", "must have a port", 2),
    ("--publish=tcp://[::1%]:7291", "may have a %", 2),
    ("--publish=tcp://localhost:7291 --pull=tcp://127.0.0.1:7291", "is taken by publish", 2),
    ("--subscribe=tcp://127.0.0.1:*", "must have the scanner's port", 2),
    ("--subscribe=tcp://127.0.0.1:0", "must have the scanner's port", 2),
    ("--subscribe=tcp://*:7293", "must have the scanner's IP address or name", 2),
    ("--subscribe=tcp://a/b:7293", "must have the scanner's IP address or name", 2),
    ("--subscribe=tcp://127.0.0.1;127.0.0.1:7293", "before the semicolon", 2),
])
def test_the_check_and_the_start_refuse_alike(flags, complaint, status):
    checked = run("sawlined", "--check-config", "--insecure", *flags.split())
    assert checked.returncode == 2 and complaint in checked.stderr
    started = run("sawlined", "--insecure", *flags.split())
    assert started.returncode == status and checked.stderr in started.stderr


def timeouts(folder):
    path = folder / "timeouts"
    return [int(word) for word in path.read_text().split()] if path.exists() else []


def test_only_the_link_that_the_daemon_makes_gives_up_on_a_peer_that_does_not_answer(shimmed, socket, tmp_path):
    scanner, port = scanner_on(socket, "127.0.0.1")
    daemon = shimmed(f"--subscribe=tcp://127.0.0.1:{port}")
    assert_heard(daemon, scanner, "a")
    daemon.subscribe("")
    assert timeouts(tmp_path) == [20000]
