"""What `cmake --install` and the Debian package hold, and that it works away from the checkout."""
import gzip
import json
import os
import re
import shutil

import pytest

from debian_package import build_package, needs_tools, output
from harness import BIN, job, lines

pytestmark = needs_tools


@pytest.fixture(scope="module")
def deb(tmp_path_factory):
    return build_package(tmp_path_factory.mktemp("package"))


@pytest.fixture(scope="module")
def package(deb):
    output("dpkg-deb", "--raw-extract", deb, deb.parent / "root")
    return deb.parent / "root"


def man_page(package, page):
    return gzip.decompress((package / f"usr/share/man/{page}.gz").read_bytes()).decode().replace("\\-", "-")


def complete(package, program, *words):
    script = '. "$0"; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)); _sawline "$1"; echo "${COMPREPLY[@]}"'
    return output("bash", "-c", script, package / "usr/share/bash-completion/completions" / program,
                  package / "usr/bin" / program, *words).split()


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
    depends = re.search("^Depends: (.*)", (package / "DEBIAN/control").read_text(), re.MULTILINE)[1]
    for program in "sawline", "sawlined":
        libraries = re.findall(r"NEEDED +(lib[a-z]{3})", output("objdump", "-p", package / "usr/bin" / program))
        assert {"libzmq", "libzip", "libexp"} <= set(libraries)
        assert [library for library in libraries if library not in depends] == []
    assert "libzint" in depends
    assert (package / "usr/share/sawline/sawlined.conf").is_file() and not (package / "var").exists()
    assert "ExecStart=/usr/bin/sawlined " in (package / "usr/lib/systemd/system/sawlined@.service").read_text()
    station = (package / "usr/lib/systemd/system/sawline-station@.service").read_text()
    assert "ExecStart=/usr/bin/sawline station " in station and "EnvironmentFile=/etc/sawline/station-%i.env" in station


@pytest.mark.skipif(not shutil.which("lintian"), reason="needs the package lintian")
def test_lintian_finds_no_error_and_no_missing_hardening(deb, package):
    findings = output("lintian", "--no-cfg", "--no-override", "--display-info", "--fail-on=error", deb)
    assert "E: " not in findings and "hardening-" not in findings
    for binary in "bin/sawline", "bin/sawlined", "lib/libsawline.so.1":
        assert "__stack_chk_fail" in output("objdump", "-T", package / "usr" / binary)
    assert "grants none" in (package / "usr/share/doc/sawline/copyright").read_text()


def test_the_packaged_command_plans_a_board(package):
    plan = json.loads(output(package / "usr/bin/sawline", "solve", "-", input=lines([job()]), cwd="/"))
    assert plan["placements"]


@pytest.mark.parametrize("page, words", [
    ("man1/sawline.1", ["restart-order", "--original-cutlist", "--server-key"]),
    ("man8/sawlined.8", ["--max-journal-mib", "SIGHUP"]),
    ("man5/sawlined.conf.5", ["cut_through_defects", "arbor"]),
])
def test_man_pages(package, page, words):
    assert [word for word in words if word not in man_page(package, page)] == []


@pytest.mark.parametrize("typed, offered", [
    ("sawline res", ["resume", "restart-order"]),
    ("sawline solve --st", ["--stats"]),
    ("sawline keygen --role m", ["monitor"]),
    ("sawline user --role s", ["saw"]),
    ("sawline export --label-paper l", ["letter"]),
    ("sawline solve --engine b", ["bthc"]),
    ("sawlined --check", ["--check-config"]),
    ("sawline solve boa", []),
])
def test_completion(package, typed, offered):
    assert complete(package, *typed.split()) == offered


def test_every_command_and_flag_is_in_the_man_page_and_is_completed(package):
    program = package / "usr/bin/sawline"
    commands = re.findall(r"^  ([a-z-]+)  ", output(program, "--help"), re.MULTILINE)
    sections = dict(re.findall(r"^\.SS (\S+)\n(.*?)(?=^\.S[SH])", man_page(package, "man1/sawline.1"), re.M | re.S))
    assert len(commands) > 15 and list(sections) == complete(package, "sawline", "") == commands
    texts = {("sawline", command): text for command, text in sections.items()}
    for (name, *words), text in (texts | {("sawlined",): man_page(package, "man8/sawlined.8")}).items():
        flags = re.findall(r"^  (--[a-z0-9-]+) ", output(program.with_name(name), *words, "--help"), re.MULTILINE)
        assert re.findall(r"^\\fB(--[a-z0-9-]+)\\fR.*\n\.RS", text, re.MULTILINE) == flags
        assert complete(package, name, *words, "--") == ["--help", "--version", *flags]
