import pytest
import zmq

pytest.register_assert_rewrite("harness", "verify")

from harness import PATIENCE_S, Daemon, Folder, Monitor  # noqa: E402


@pytest.fixture(autouse=True)
def own_state_home(tmp_path_factory, monkeypatch):
    """A station keeps its driver's results there."""
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path_factory.getbasetemp() / "state-home"))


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

    def start_one(*flags, **process_options):
        daemons.append(Daemon(socket, tmp_path / f"sawlined-{len(daemons)}.log", flags, **process_options))
        daemons[-1].connect()
        return daemons[-1]

    yield start_one
    for daemon in daemons:
        daemon.stop()


@pytest.fixture
def watch():
    """Starts monitors, which must exit cleanly when the test is over."""
    monitors = []

    def start_one(control, *flags):
        monitors.append(Monitor(f"--control={control}", *flags))
        return monitors[-1]

    yield start_one
    for monitor in monitors:
        monitor.stop()


@pytest.fixture
def state(tmp_path):
    """The flag for a folder that does not exist yet."""
    return f"--state-dir={tmp_path}/var/state"


@pytest.fixture
def journal(tmp_path):
    """The file that a daemon keeps in that folder."""
    return tmp_path / "var" / "state" / "journal.sqlite"


@pytest.fixture
def config(tmp_path):
    """Writes the configuration file, and returns its flag."""
    def write(text):
        path = tmp_path / "sawlined.conf"
        path.write_text(text)
        return f"--config={path}"
    return write


@pytest.fixture
def lists(tmp_path):
    return Folder(tmp_path / "lists")
