"""The sections that `sawline keygen` prints, as the daemon reads them."""
import pytest
import zmq.auth

from harness import run


def keygen(folder, *arguments):
    return run("sawline", "keygen", f"--dir={folder}", *arguments)


@pytest.mark.parametrize("flags, rest", [
    (["--role=scanner"], "role = scanner\n"),
    (["--role=observer"], "role = observer\n"),
    (["--role=operator"], "role = operator\n"),
    (["--role=saw"], "role = saw\nstation = one\n\n[station one]\n"),
    (["--role=saw", "--station=rip"], "role = saw\nstation = rip\n\n[station rip]\n"),
])
@pytest.mark.parametrize("stations", ["", "[station rip]\nkerf = 3\n"])
def test_the_printed_section_passes_the_check(tmp_path, flags, rest, stations):
    folder = tmp_path / ("long" * 50 + "\nname")
    folder.mkdir()
    keygen(tmp_path, "line")
    printed = keygen(folder, *flags, "one").stdout
    public, _ = zmq.auth.load_certificate(folder / "one.key")
    assert printed.endswith(f"\n[key one]\npublic-key = {public.decode()}\n{rest}")
    (tmp_path / "conf").write_text(f"[daemon]\nkey = line.key_secret\n{stations}{printed}")
    checked = run("sawlined", f"--config={tmp_path}/conf", "--check-config")
    assert checked.returncode == 0, checked.stderr


def test_without_a_role_the_section_is_an_observers(tmp_path):
    printed = keygen(tmp_path, "one").stdout
    assert printed.startswith(f"; Wrote {tmp_path}/one.key,") and printed.endswith("\nrole = observer\n")


@pytest.mark.parametrize("flags, complaint", [
    (["--role=boss"], "--role must be one of: scanner, saw, observer, operator"),
    (["--station=rip"], "--station needs --role saw"),
    (["--role=scanner", "--station=rip"], "--station needs --role saw"),
    (["--role=saw", "--station=a]b"], "--station must be made of letters"),
])
def test_a_wrong_call_writes_no_key(tmp_path, flags, complaint):
    done = keygen(tmp_path, *flags, "one")
    assert done.returncode == 2 and complaint in done.stderr
    assert not list(tmp_path.glob("one.*"))
