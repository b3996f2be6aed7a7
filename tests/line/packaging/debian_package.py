"""Builds the Debian package for a test."""
import shutil
import subprocess

import pytest

from harness import BIN, PATIENCE_S, SANITIZED

needs_tools = pytest.mark.skipif(SANITIZED or not all(map(shutil.which, ["scdoc", "dpkg-shlibdeps", "file"])),
                                 reason="needs a plain build, and the packages scdoc, dpkg-dev and file")


def output(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=5 * PATIENCE_S, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def build_package(folder):
    output("cpack", "--config", BIN.parent / "CPackConfig.cmake", "-B", folder)
    [deb] = folder.glob("sawline_*.deb")
    return deb
