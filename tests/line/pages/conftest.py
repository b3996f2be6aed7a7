import shutil

import pytest

pytest.register_assert_rewrite("chromium")

from chromium import PASSWORD, PIECE, Page, launch  # noqa: E402
from harness import run  # noqa: E402


@pytest.fixture(scope="session")
def browser():
    if not all(map(shutil.which, ["chromium", "chromedriver"])):
        pytest.skip("needs the packages chromium and chromium-driver")
    with launch() as driver:
        yield driver


@pytest.fixture(scope="session")
def users(tmp_path_factory):
    """The monitor's flag for the logins manager and saw-a."""
    flag = f"--users={tmp_path_factory.mktemp('logins')}/users"
    for login in ["--role=operator", "manager"], ["--role=saw", "--station=a", "saw-a"]:
        done = run("sawline", "user", flag, *login, stdin=PASSWORD + "\n")
        assert done.returncode == 0, done.stderr
    return flag


@pytest.fixture
def flags(lists, tmp_path):
    return [f"--control=ipc://{tmp_path}/control", "--station=a", "--station=b",
            lists.save(doors=f"id,length,width,quantity\n{PIECE},100,100,5\n")]


@pytest.fixture
def daemon(start, flags):
    return start(*flags)


@pytest.fixture
def visit(browser, watch):
    """Starts a monitor for a daemon, and gives its page."""
    def visit_one(daemon, *flags):
        monitor = watch(daemon.endpoints["control"], *flags)
        monitor.await_line()
        browser.get_log("browser")
        return Page(browser, monitor)

    yield visit_one
    browser.execute_script("if (location.protocol === 'http:') localStorage.clear()")
    browser.get("about:blank")
    browser.execute_cdp_cmd("Network.clearBrowserCookies", {})


@pytest.fixture
def page(visit, daemon, users):
    return visit(daemon, users)
