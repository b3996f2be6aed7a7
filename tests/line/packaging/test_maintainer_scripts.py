"""The package's life under the real dpkg and Debian's helpers, in a temporary root with a stand-in for systemctl."""
import os
import shutil
import subprocess

import pytest

from debian_package import build_package, needs_tools, output
from harness import eventually

pytestmark = [needs_tools, pytest.mark.skipif(os.geteuid() != 0 or not shutil.which("systemd-sysusers"),
                                              reason="needs root, to give files their owners, and the package systemd")]

SERVICES = ["sawline-monitor.service", "sawlined.service"]
UNDER_SYSTEMD = '[ -z "$DPKG_ROOT" ] && [ -d /run/systemd/system ]'

# A unit runs if it has a file in the folder `running`.
SYSTEMCTL = """#!/bin/bash
shopt -s nullglob
cd "$DPKG_ROOT/running" || exit 1
words=()
for word; do [[ $word == -* ]] || words+=("$word"); done
for unit in ${words[@]:1}; do
    case ${words[0]} in
    list-units) [[ ! -e $unit ]] || echo "$unit loaded active running" ;;
    is-enabled) [[ -L ../etc/systemd/system/multi-user.target.wants/$unit ]] && echo enabled ;;
    is-active) [[ -e $unit ]] ;;
    start | restart) touch "$unit" ;;&
    stop) rm -f "$unit" ;;&
    *) echo "${words[0]} $unit" >>../calls ;;
    esac
done
"""


def write_program(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)


@pytest.fixture(scope="module")
def debs(tmp_path_factory):
    """The package, with its scripts told that systemd runs, and one that has the settings as a conffile."""
    folder = tmp_path_factory.mktemp("debs")
    tree, control = folder / "tree", folder / "tree/DEBIAN"
    output("dpkg-deb", "--raw-extract", build_package(folder), tree)
    for script in control.glob("p*"):
        script.write_text(script.read_text().replace(UNDER_SYSTEMD, "true"))
    output("dpkg-deb", "-Znone", "--build", tree, folder / "new.deb")
    for script in control.glob("p*"):
        script.unlink()
    shutil.copy(tree / "usr/share/sawline/sawlined.conf", tree / "etc/sawline")
    (control / "conffiles").write_text("/etc/sawline/sawlined.conf\n")
    output("dpkg-deb", "-Znone", "--build", tree, folder / "earlier.deb")
    return folder


class System:
    def __init__(self, root, debs):
        self.root, self.debs, self.settings = root, debs, root / "etc/sawline/sawlined.conf"
        for folder in "var/lib/dpkg", "run", "running", "etc":
            (root / folder).mkdir(parents=True)
        write_program(root / "stand-ins/systemctl", SYSTEMCTL)

    def dpkg(self, *arguments):
        (self.root / "calls").write_text("")
        output("dpkg", f"--root={self.root}", f"--log={self.root}/dpkg.log", "--force-script-chrootless",
               "--force-depends", *arguments, stdin=subprocess.DEVNULL,
               env={"PATH": f"{self.root}/stand-ins:/usr/sbin:/usr/bin:/sbin:/bin"})

    def install(self, name="new"):
        self.dpkg("--install", self.debs / f"{name}.deb")

    def calls(self):
        return (self.root / "calls").read_text().splitlines()

    def running(self):
        return sorted(os.listdir(self.root / "running"))

    def start(self, *units):
        for unit in units:
            (self.root / "running" / unit).touch()

    def entry(self, file, name):
        [line] = [line for line in (self.root / "etc" / file).read_text().splitlines() if line.startswith(name + ":")]
        return line.split(":")

    def permissions(self, name):
        status = (self.root / "etc/sawline" / name).stat()
        return str(status.st_uid), str(status.st_gid), status.st_mode & 0o7777


@pytest.fixture
def system(tmp_path, debs):
    return System(tmp_path, debs)


def test_an_install_starts_the_line_and_opens_the_lists_to_a_group(system):
    system.install()
    assert system.running() == SERVICES and "[station saw-1]" in system.settings.read_text()
    _, _, lists, members = system.entry("group", "sawline-lists")
    assert system.permissions("cutlists") == (system.entry("passwd", "sawline")[2], lists, 0o2775)
    assert members == "sawline"
    assert system.permissions("users") == ("0", system.entry("group", "sawline-logins")[2], 0o640)


def test_an_upgrade_restarts_only_what_runs(system):
    system.install()
    (system.root / "running/sawlined.service").unlink()
    system.start("sawlined@east.service", "sawline-station@saw-1.service")
    before = system.running()
    system.install()
    eventually(lambda: len(system.calls()) >= len(before))
    assert sorted(system.calls()) == [f"try-restart {unit}" for unit in before] and system.running() == before


def test_a_removal_stops_the_saws_first_and_a_new_install_starts_what_is_enabled(system):
    system.install()
    system.start("sawline-station@saw-1.service", "sawlined-pull.socket")
    (system.root / "etc/systemd/system/multi-user.target.wants/sawline-monitor.service").unlink()
    system.dpkg("--remove", "sawline")
    assert system.calls() == ["stop sawline-station@saw-1.service", "stop sawlined-pull.socket",
                              "stop sawlined.service", "stop sawline-monitor.service"]
    system.install()
    assert system.running() == ["sawlined.service"]


def test_the_policy_decides_for_each_unit(system):
    write_program(system.root / "usr/sbin/policy-rc.d",
                  '#!/bin/sh\necho "$1" >>"$DPKG_ROOT/asked"\n[ "$1" = sawline-monitor.service ] || exit 101\n')
    system.install()
    assert system.calls() == ["start sawline-monitor.service"]
    system.start("sawlined.service", "sawlined@east.service", "sawline-station@saw-1.service")
    system.install()
    eventually(lambda: "sawline-station@saw-1.service" in (system.root / "asked").read_text())
    assert system.calls() == ["try-restart sawline-monitor.service"]
    system.dpkg("--remove", "sawline")
    assert system.calls() == ["stop sawline-monitor.service"]


@pytest.mark.parametrize("first, is_removed", [("new", False), ("earlier", False), ("earlier", True)])
def test_an_upgrade_and_a_purge_keep_all_that_is_the_mills(system, first, is_removed):
    system.install(first)
    files = {system.root / name: f"the mill's {name}" for name in (
        "etc/sawline/sawlined.conf", "etc/sawline/line.key_secret", "etc/sawline/users",
        "etc/sawline/cutlists/doors.csv", "var/lib/sawline/journal.sqlite")}
    for path, text in files.items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
    if is_removed:
        system.dpkg("--remove", "sawline")
    system.install()
    assert {path: path.read_text() for path in files} == files
    system.dpkg("--purge", "sawline")
    assert {path: path.read_text() for path in files} == files
    assert not (system.root / "usr/bin/sawlined").exists() and not list(system.root.glob("etc/systemd/**/saw*"))


def test_an_upgrade_that_fails_leaves_the_settings_in_place(system, tmp_path):
    system.install("earlier")
    whole = (system.debs / "new.deb").read_bytes()
    (tmp_path / "cut.deb").write_bytes(whole[:len(whole) // 2])
    with pytest.raises(AssertionError, match="error processing archive"):
        system.dpkg("--install", tmp_path / "cut.deb")
    assert sorted(os.listdir(system.settings.parent)) == ["cutlists", "sawlined.conf"]


def test_an_upgrade_opens_the_folders_of_lists_unless_they_were_given_other_permissions(system):
    system.install("earlier")
    for name, mode in ("cutlists-east", 0o755), ("cutlists-west", 0o750):
        (system.settings.parent / name).mkdir()
        (system.settings.parent / name).chmod(mode)
    system.install()
    assert system.permissions("cutlists") == system.permissions("cutlists-east") != ("0", "0", 0o755)
    assert system.permissions("cutlists-west") == ("0", "0", 0o750)
