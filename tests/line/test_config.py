"""The daemon's flags and configuration file."""
import pytest

from harness import answer, job, run

CONFIG = """
# Two saws
[daemon]
workers = 3
  max-queue = 7  ; indented

[station rip]
kerf = 3.2
trim = 1
trim.left = 5

[station plain]"""


@pytest.fixture
def config(tmp_path):
    def write(text):
        path = tmp_path / "sawlined.conf"
        path.write_text(text)
        return f"--config={path}"
    return write


def test_one_station_by_default(start):
    assert list(start().status()["stations"]) == ["saw-1"]


def test_the_file_sets_up_the_line(start, config):
    status = start(config(CONFIG)).status()
    assert list(status["stations"]) == ["rip", "plain"]
    assert (status["queue"]["workers"], status["queue"]["limit"]) == (3, 7)


def test_flags_override_the_file_and_a_job_its_station(start, config):
    daemon = start("--workers=1", config(CONFIG), "--station=rip", "--station=new")
    status = daemon.status()
    assert list(status["stations"]) == ["rip", "new"]
    assert (status["queue"]["workers"], status["queue"]["limit"]) == (1, 7)

    saw = daemon.subscribe("")
    for sent, kerf in [(job("a", station="rip"), 3.2), (job("b", station="rip", saw={"kerf": 0}), 0)]:
        daemon.push(sent)
        applied = answer(saw)[1]["saw"]
        assert (applied["kerf"], applied["trim"]) == (kerf, {"left": 5, "right": 1, "bottom": 1, "top": 1})


@pytest.mark.parametrize("text, complaint", [
    ("workers = 2", ":1: workers must be under [daemon]"),
    ("[daemon]\n\nwokers = 2", ":3: wokers is not a setting"),
    ("[daemon]\nworkers = many\nworkers = 0", ":2: workers must be a number"),
    ("[daemon]\n; fine\nworkers\n", ":3: expected [section] or key = value"),
    ("[daemon]\ncheck-config = yes", ":2: check-config can only be given as a flag"),
    ("[daemon]\npull = " + "x" * 300, ":2: the line is longer"),
    ("\n[demon]", ":2: demon is neither"),
    ("[station a.b]", ":1: station must be made of letters"),
    ("[station " + "a" * 80 + "]", ":1: station must be 1 to 40 bytes"),
    ("[station a]\nkerf = -1", ":2: kerf must be at least 0"),
    ("[station a]\ntrim.front = 1", ":2: trim.front is not one of: left,"),
])
def test_a_fault_in_the_file_names_its_line(config, text, complaint):
    done = run("sawlined", config(text))
    assert done.returncode == 2
    assert "sawlined.conf" + complaint in done.stderr


@pytest.mark.parametrize("flag, complaint", [
    ("--config=missing.conf", "missing.conf: No such file"),
    ("--station=a b", "--station must be made of letters"),
    ("--pull=7290", "pull: 7290 must be tcp://HOST:PORT"),
    ("--cutlist-dir=lists", "--cutlist-dir is not supported"),
    ("--order-policy=finish", "--order-policy is not supported"),
])
def test_a_wrong_flag(flag, complaint):
    done = run("sawlined", flag)
    assert done.returncode == 2
    assert complaint in done.stderr


def test_a_port_in_use_is_named(start):
    taken = start().endpoints["publish"]
    done = run("sawlined", f"--publish={taken}")
    assert done.returncode == 1
    assert f"cannot bind {taken}: Address already in use" in done.stderr
