import pytest
import zmq

pytest.register_assert_rewrite("harness", "verify")

from harness import PATIENCE_S, Daemon  # noqa: E402


@pytest.fixture
def socket():
    """Makes sockets, connected if given an endpoint, that close with the test."""
    context = zmq.Context()
    context.rcvtimeo = context.sndtimeo = PATIENCE_S * 1000
    made = []

    def make(kind, endpoint=None):
        made.append(context.socket(kind))
        if endpoint:
            made[-1].connect(endpoint)
        return made[-1]

    yield make
    context.destroy(linger=0)


@pytest.fixture
def start(socket, tmp_path):
    """Starts daemons, which must exit cleanly when the test is over."""
    daemons = []

    def start_one(*flags):
        daemons.append(Daemon(socket, tmp_path / f"sawlined-{len(daemons)}.log", flags))
        daemons[-1].connect()
        return daemons[-1]

    yield start_one
    for daemon in daemons:
        daemon.stop()
