"""What `cmake --install` and the Debian package hold, and that it works away from the checkout."""
import gzip
import json
import os
import shutil
import subprocess

import pytest

from harness import BIN, PATIENCE_S, SANITIZED, job, lines

pytestmark = pytest.mark.skipif(SANITIZED or not all(map(shutil.which, ["scdoc", "dpkg-shlibdeps", "file"])),
                                reason="needs a plain build, and the packages scdoc, dpkg-dev and file")


def output(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=5 * PATIENCE_S, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    output("cpack", "--config", BIN.parent / "CPackConfig.cmake", "-B", folder)
    [deb] = folder.glob("sawline_*.deb")
    output("dpkg-deb", "--raw-extract", deb, folder / "root")
    return folder / "root"


def test_install_honours_prefix_and_destdir_and_keeps_the_settings(tmp_path):
    def install():
        output("cmake", "--install", BIN.parent, "--prefix", "/opt/mill", env=os.environ | {"DESTDIR": str(tmp_path)})

    install()
    prefix = tmp_path / "opt/mill"
    assert all(prefix in path.parents for path in tmp_path.rglob("*") if path.is_file())
    unit = (prefix / "lib/systemd/system/sawlined.service").read_text()
    assert "ExecStart=/opt/mill/bin/sawlined --config /opt/mill/etc/sawline/sawlined.conf" in unit
    settings = prefix / "etc/sawline/sawlined.conf"
    output(prefix / "bin/sawlined", "--config", settings, "--check-config")
    output(prefix / "bin/sawlined", "--config", prefix / "share/doc/sawline/examples/stations/gang-rip.conf",
           "--check-config")
    settings.write_text("; the mill's own\n")
    install()
    assert settings.read_text() == "; the mill's own\n"


def test_the_package_declares_its_needs_and_its_settings(package):
    assert "libzmq5" in (package / "DEBIAN/control").read_text()
    assert (package / "DEBIAN/conffiles").read_text() == "/etc/sawline/sawlined.conf\n"
    assert (package / "etc/sawline/sawlined.conf").is_file() and not (package / "var").exists()
    assert "ExecStart=/usr/bin/sawlined " in (package / "usr/lib/systemd/system/sawlined@.service").read_text()
    station = (package / "usr/lib/systemd/system/sawline-station@.service").read_text()
    assert "ExecStart=/usr/bin/sawline station " in station and "EnvironmentFile=/etc/sawline/station-%i.env" in station


def test_the_packaged_command_plans_a_board(package):
    plan = json.loads(output(package / "usr/bin/sawline", "solve", "-", input=lines([job()]), cwd="/"))
    assert plan["placements"]


@pytest.mark.parametrize("page, words", [
    ("man1/sawline.1", ["restart-order", "--original-cutlist", "--server-key"]),
    ("man8/sawlined.8", ["--max-journal-mib", "SIGHUP"]),
    ("man5/sawlined.conf.5", ["cut_through_defects", "arbor"]),
])
def test_man_pages(package, page, words):
    text = gzip.decompress((package / f"usr/share/man/{page}.gz").read_bytes()).decode()
    assert [word for word in words if word not in text.replace("\\-", "-")] == []


@pytest.mark.parametrize("typed, offered", [
    ("sawline res", ["resume", "restart-order"]),
    ("sawline solve --s", ["--stats", "--svg", "--seed"]),
    ("sawline solve --engine b", ["bthc"]),
    ("sawlined --check", ["--check-config"]),
    ("sawline solve boa", []),
])
def test_completion(package, typed, offered):
    words = typed.split()
    script = '. "$0"; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)); _sawline "$1"; echo "${COMPREPLY[@]}"'
    assert output("bash", "-c", script, package / "usr/share/bash-completion/completions" / words[0],
                  package / "usr/bin" / words[0], *words[1:]).split() == offered
