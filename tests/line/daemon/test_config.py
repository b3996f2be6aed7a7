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


def test_one_station_by_default(start):
    assert list(start().status()["stations"]) == ["saw-1"]


def test_the_file_sets_up_the_line(start, config):
    status = start(config(CONFIG)).status()
    assert list(status["stations"]) == ["rip", "plain"]
    assert (status["queue"]["workers"], status["queue"]["limit"]) == (3, 7)


def test_long_and_indented_lines_are_read_whole(start, config, tmp_path):
    folder = tmp_path.joinpath(*["long" * 25] * 3)
    status = start(config(f"[daemon]\nstate-dir = {folder}\n    max-queue = 7\n  [station indented]\n")).status()
    assert (folder / "journal.sqlite").exists()
    assert (status["queue"]["limit"], list(status["stations"])) == (7, ["indented"])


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
    pytest.param("[daemon]\n;" + "x" * 65536 + "\n", ":2: the line is longer than 65536 bytes", id="long line"),
    pytest.param("[daemon]\nstate-dir = " + "x" * 9000, ":2: state-dir must be 1 to 4095 bytes", id="long path"),
    pytest.param("[daemon]\n;" + "x" * 65535 + "\nwokers = 2", ":3: wokers is not a setting", id="longest line"),
    ("\n[demon]", ":2: demon is neither"),
    ("[station a.b]", ":1: station must be made of letters"),
    ("[station " + "a" * 80 + "]", ":1: station must be 1 to 40 bytes"),
    ("[key a]\nrole = boss", ":2: role must be one of: scanner, saw, observer"),
    ("[key a]\npublic-key = short", ":2: public-key must be a key"),
    ("[key a]\nrole = saw", ":1: [key a] needs a public-key or a file"),
    ("[key a]\n[key a]", ":2: a has a section on line 1 too"),
    ("[key a]\nrole = saw\npublic-key = " + "0" * 40, ":1: [key a] is a saw, and needs a station"),
    ("[key a]\nrole = observer\npublic-key = " + "0" * 40, ":1: [key a] needs the daemon's own key"),
    ("[scanner a]", ":1: [scanner a] needs an endpoint"),
    ("[station a]\nmax_board = 9", ":2: max_board is not one of: cutlist, max_board.length,"),
    ("[station a]\nmax_board.width = 0", ":2: max_board.width must be above 0"),
    ("[station a]\nmin_offcut.length = 9", ": [station a] needs min_offcut.width too"),
    ("[station a]\nmin_offcut.width = 0", ": [station a] needs min_offcut.length too"),
    ("[daemon]\r\r\nwokers = 2\r", ":3: wokers is not a setting"),
    ("[\0d\0", ":1: the line holds a NUL byte"),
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
    ("--cutlist=doors", "cutlist: doors needs a cutlist-dir"),
    ("--order-policy=soon", "--order-policy must be"),
])
def test_a_wrong_flag(flag, complaint):
    done = run("sawlined", flag)
    assert done.returncode == 2
    assert complaint in done.stderr


@pytest.mark.parametrize("name", ["doors.csv", "lists/doors"])
def test_a_cut_list_is_not_named_by_its_path(name):
    done = run("sawlined", "--check-config", "--cutlist-dir=lists", f"--cutlist={name}")
    assert done.returncode == 2 and "without the folder and .csv" in done.stderr


def test_a_port_in_use_is_named(start):
    taken = start().endpoints["publish"]
    done = run("sawlined", f"--publish={taken}")
    assert done.returncode == 1
    assert f"cannot bind {taken}: Address already in use" in done.stderr


@pytest.mark.parametrize("setting", ["pull", "publish", "control", "subscribe"])
def test_an_address_beyond_loopback_must_be_declared_insecure(setting):
    def check(host, *flags):
        return run("sawlined", "--check-config", f"--{setting}=tcp://{host}:7299", *flags)

    usable = ["0.0.0.0", "[::]", "127.0.0.1:0;192.0.2.1"]
    usable += ["eth0", "127.0.0.1.example"] if setting == "subscribe" else ["*"]
    for host in "*", "eth0", "127.0.0.1.example", *usable:
        assert check(host).returncode == 2 and "beyond loopback" in check(host).stderr
    for host in usable:
        assert check(host, "--insecure").returncode == 0
    assert [check(host).returncode for host in ("127.0.0.2", "[::1]", "lo")] == [0, 0, 0]


def test_checking_touches_nothing(state, journal):
    assert run("sawlined", "--check-config", state).returncode == 0
    assert not journal.parent.exists()


def test_a_relative_path_starts_at_the_file(start, config, journal):
    start(config("[daemon]\nstate-dir = var/state"))
    assert journal.exists()


def test_a_reload_applies_a_good_file_and_survives_a_bad_one(start, config, tmp_path):
    daemon = start(config("[daemon]\nworkers = 1\n[station old]"))
    daemon.submit(job("a"))
    config(f"[daemon]\nworkers = 2\nsubscribe = ipc://{tmp_path}/scanner\n[station new]\nkerf = 4")
    daemon.reload()
    config("[station newer]\nkerf = wide")
    daemon.reload()

    status = daemon.status()
    assert status["reload"] == {"ok": False, "needs_restart": "workers"}
    assert (list(status["stations"]), status["queue"]["workers"], len(status["scanners"])) == (["new"], 1, 1)
    assert "sawlined.conf:2: kerf must be a number" in daemon.log.read_text()
    assert daemon.submit(job("b"))["ok"]
    assert daemon.submit(job("c", station="old"))["error"]["code"] == "unknown_station"
    daemon.settle()
    assert [(plan["id"], plan["saw"]["kerf"]) for plan in daemon.fetch_all("old") + daemon.fetch_all("new")] == [
        ("a", 0), ("b", 4)]


@pytest.mark.parametrize("end", ["\r", "\r\n"])
def test_lines_may_end_as_on_any_system(start, config, end):
    status = start(config(CONFIG.replace("\n", end))).status()
    assert (list(status["stations"]), status["queue"]["limit"]) == (["rip", "plain"], 7)


@pytest.mark.parametrize("word, truth", [("False", False), ("NO", False), ("TRUE", True), ("Yes", True)])
def test_a_truth_may_be_in_any_case(start, config, word, truth):
    daemon = start(config(f"[station a]\ncut_through_defects = {word}\nmin_offcut.width = 2\nmin_offcut.length = 3"))
    saw = daemon.plan(job())["saw"]
    assert (saw["cut_through_defects"], saw["min_offcut"]) == (truth, {"length": 3, "width": 2})
