"""The subcommands with empty input, and in a working directory that is closed to them."""
import os
import subprocess

import pytest

from harness import BIN, PATIENCE_S, job, lines, run


@pytest.mark.parametrize("call", ["solve", "replay", "submit --control=ipc://{}/nobody", "scan --pull=ipc://{}/nobody",
                                  "export --svg={}/plans"])
@pytest.mark.parametrize("text", ["", " \r\n\n", "\ufeff"])
def test_empty_input_gets_one_warning(tmp_path, call, text):
    (tmp_path / "jobs").write_text(text)
    for operand, name in (tmp_path / "jobs", tmp_path / "jobs"), ("-", "standard input"):
        done = run("sawline", *call.format(tmp_path).split(), operand, stdin=text)
        assert (done.returncode, done.stderr) == (0, f"sawline: warning: {name} is empty: it holds no jobs or plans\n")


def test_no_subcommand_needs_the_working_directory(start, tmp_path):
    endpoints, closed = start().endpoints, tmp_path / "closed"
    closed.mkdir()
    (tmp_path / "doors.csv").write_text("length,width\n40,30\n")
    as_a_user = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] if os.geteuid() == 0 else []

    def call(*words, stdin=lines([job()])):
        try:
            done = subprocess.run([*as_a_user, "sh", "-c", 'chmod 0 . && ! test -e . && exec "$@"', "sh",
                                   BIN.absolute() / "sawline", *words],
                                  cwd=closed, input=stdin, capture_output=True, text=True, timeout=PATIENCE_S)
        finally:
            closed.chmod(0o700)
        assert done.returncode == 0, (words, done.stderr)
        return done.stdout

    control = f"--control={endpoints['control']}"
    call("export", f"--csv={tmp_path}/out", "-", stdin=call("solve", "-"))
    call("solve", f"--svg={tmp_path}/out", "-")
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["job.csv", "job.svg"]
    call("replay", "-")
    call("cutlist", tmp_path / "doors.csv")
    call("keygen", f"--dir={tmp_path}", "saw")
    call("submit", control, "-")
    call("scan", f"--pull={endpoints['pull']}", "-")
    call("station", control, "--exec=true", "--count=1", "saw-1")
    call("status", control)
