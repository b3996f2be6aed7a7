"""The monitor's routes. The tests in ../pages look at its pages."""
import shutil
import subprocess
from urllib.parse import urlencode, urlsplit
from xml.etree import ElementTree

import pytest
import zmq
from prometheus_client.parser import text_string_to_metric_families

from harness import board, eventually, job, limit_files, run
from keyed_line import Line

NASTY = 'a"b\\c\nd <&> é'


@pytest.fixture
def daemon(start, lists):
    quoted = NASTY.replace('"', '""').replace("\n", " ")
    return start("--station=a", "--station=b",
                 lists.save(doors=f'id,length,width,quantity\n"{quoted}",100,100,5\nslat,100,20,\n'))


@pytest.fixture
def monitor(daemon, watch):
    monitor = watch(daemon.endpoints["control"])
    monitor.await_line()
    return monitor


def await_plans(monitor, count):
    def all_are_known():
        line = monitor.json("api/line")
        return len(line["plans"]) == line["status"]["counters"]["planned"] == count

    eventually(all_are_known)


def samples(monitor):
    return {(sample.name.removeprefix("sawline_"), *sample.labels.values()): sample.value
            for family in text_string_to_metric_families(monitor.get("metrics").text) for sample in family.samples}


def test_the_line_sums_plans_by_area_and_lists_the_newest_first(daemon, monitor):
    pieces = [{"length": 100, "width": 100}]
    daemon.plan(job("full", defects=[], pieces=pieces, time_limit_ms=600000))
    daemon.plan(job("empty", defects=[], pieces=pieces, board={"length": 1200, "width": 50}, time_limit_ms=0))
    daemon.submit(job("bad", saw={"kerf": -1}))
    await_plans(monitor, 2)
    eventually(lambda: monitor.json("api/line")["refusals"])
    for minutes in 5, 480:
        line = monitor.json(f"api/line?minutes={minutes}")
        assert line["period"]["yield"] == 0.25
        assert line["period"]["worst_of_limit"] == line["plans"][1]["elapsed_ms"] / 600000
        assert len(line["points"]) == 60
        assert sum(point[status] for point in line["points"] for status in ("optimal", "feasible", "fallback")) == 2
    assert [plan["id"] for plan in line["plans"]] == ["empty", "full"]
    assert [(one["id"], one["error"]["field"]) for one in line["refusals"]] == [("bad", "saw.kerf")]


def test_only_the_latest_plans_are_listed(daemon, monitor):
    for number in range(70):
        daemon.plan(job(number, time_limit_ms=0))
    eventually(lambda: monitor.json("api/line")["plans"][0]["id"] == "69")
    assert [plan["id"] for plan in monitor.json("api/line")["plans"]] == [str(n) for n in range(69, 19, -1)]


def test_a_brief_line_has_a_digest_that_changes_with_an_orders_pieces(daemon, monitor, lists):
    def brief():
        return monitor.json("api/line?brief=1")["status"]

    lists.save(pieces="id,length,width,quantity\ntread,900,300,5\n", broken="id,length,width\nrail,long,40\n")
    eventually(lambda: len(brief()["orders"]) == 3)
    before, whole = brief(), monitor.json("api/line")["status"]
    assert before.keys() == whole.keys() and before["stations"] == whole["stations"]
    for name, order in whole["orders"].items():
        order.pop("warnings", None)
        order["digest"] = before["orders"][name]["digest"]
        assert monitor.json(f"api/pieces?cutlist={name}") == {"digest": order["digest"], "pieces": order.pop("pieces")}
    assert before["orders"] == whole["orders"]

    daemon.plan(board("first", station="a"))
    eventually(lambda: brief()["orders"]["doors"]["digest"] != before["orders"]["doors"]["digest"])
    assert brief()["orders"]["pieces"] == before["orders"]["pieces"]


def test_skipped_plans_are_listed_and_never_settled(daemon, monitor):
    for name in "one", "two":
        daemon.plan(job(name, station="a"))
    daemon.ack(2, station="a")
    assert monitor.json("api/skipped?station=a&result=cut")["plans"] == [{"seq": 1, "id": "one"}]
    assert daemon.status()["stations"]["a"]["skipped"] == 1


def test_a_plan_by_id_by_seq_and_as_files(daemon, monitor):
    plan = daemon.plan(job(NASTY, station="b"))
    query = urlencode({"id": NASTY})
    assert monitor.json(f"api/lookup?{query}")["plan"] == plan
    assert monitor.json("api/fetch?station=b&after=0")["plans"] == [plan]
    assert daemon.status()["stations"]["b"]["last_contact_s"] is None
    pictures = [monitor.get(f"plan.svg?{query}{step}").text for step in ("", "&cut=1", "&cut=2")]
    assert len(set(pictures)) == 3 and all(ElementTree.fromstring(text).tag.endswith("svg") for text in pictures)
    assert monitor.get(f"plan.csv?{query}").text.count("\r\n") == len(plan["cuts"]) + 1
    assert monitor.get(f"plan.dxf?{query}").text.split()[-1] == "EOF"


def test_the_number_of_a_cut_that_is_brought_out_keeps_off_the_labels(daemon, monitor):
    daemon.plan(job("rails", board={"length": 1600, "width": 150}, defects=[],
                    pieces=[{"id": "rail", "length": 1600, "width": 50}]))
    texts = ElementTree.fromstring(monitor.get("plan.svg?id=rails&cut=1").text).findall(".//{*}text[@text-anchor]")
    label, number = (next(float(text.get("x")) for text in texts if text.text.startswith(start)
                          and text.get("text-anchor") == "middle") for start in ("rail", "1"))
    assert abs(number - label) > 30


def test_bad_requests_are_told_why(monitor):
    for path, status, cause in [("api/line?minutes=0", 400, "minutes"), ("api/line?minutes=5x", 400, "minutes"),
                                ("api/lookup", 400, "id is required"), ("api/lookup?id=%ff", 400, "UTF-8"),
                                ("api/fetch?station=c", 400, "unknown_station"), ("plan.svg?id=x&cut=-1", 400, "cut"),
                                ("api/line?brief=yes", 400, "brief"), ("api/pieces", 400, "cutlist is required"),
                                ("api/pieces?cutlist=none", 404, "no cut list"),
                                ("plan.svg?id=x", 404, "no plan"), ("../run", 404, "no such page")]:
        response = monitor.get(path)
        assert (response.status, response.getheader("Content-Type")) == (status, "text/plain; charset=utf-8")
        assert cause in response.text
    assert monitor.get("", "POST").status == 405
    assert monitor.get("", "HEAD").status == 200


def test_metrics(daemon, monitor):
    daemon.plan(board("first", station="a"))
    daemon.plan(board("second", station="b"))
    daemon.ack(1, station="a")
    daemon.ask({"op": "pause", "station": "b"})
    await_plans(monitor, 2)
    eventually(lambda: samples(monitor)["station_paused", "b"] == 1)
    found, piece = samples(monitor), ("doors", NASTY.replace("\n", " "))
    wanted = {("up",): 1, ("healthy",): 1, ("jobs_received_total",): 2, ("plan_seconds_count",): 2,
              ("plan_seconds_bucket", "+Inf"): 2, ("board_area_total",): 40000, ("piece_area_total",): 40000,
              ("station_backlog_plans", "a"): 0, ("station_backlog_plans", "b"): 1,
              ("order_ordered_pieces", *piece): 5}
    assert {key: found.get(key) for key in wanted} == wanted
    assert sum(found["plans_total", status] for status in ("optimal", "feasible", "fallback")) == 2
    assert sum(found[f"order_{state}_pieces", *piece] for state in ("cut", "reserved", "left")) == 5
    assert ("order_left_pieces", "doors", "slat") not in found and ("station_last_contact_seconds", "b") not in found


@pytest.mark.skipif(not shutil.which("promtool"), reason="needs promtool")
def test_promtool_accepts_the_metrics_with_and_without_a_daemon(daemon, monitor):
    def check():
        done = subprocess.run(["promtool", "check", "metrics"], input=monitor.get("metrics").text, text=True,
                              capture_output=True)
        assert (done.returncode, done.stdout + done.stderr) == (0, "")

    daemon.plan(board("first"))
    await_plans(monitor, 1)
    check()
    daemon.stop()
    eventually(lambda: samples(monitor)["up", ] == 0)
    check()


def test_it_waits_for_a_daemon_and_follows_it_to_another_port(start, watch, tmp_path):
    control = f"ipc://{tmp_path}/control"
    monitor = watch(control, "--timeout-ms=1000")
    for shift in 1, 2:
        eventually(lambda: monitor.get("healthz").status == 503)
        assert control in monitor.get("healthz").text and control in monitor.json("api/line")["trouble"]
        assert monitor.get("api/lookup?id=1").status == 503
        assert ("plans_total", "optimal") not in samples(monitor)
        daemon = start(f"--control={control}")
        monitor.await_line()
        daemon.plan(job(shift))
        eventually(lambda: len(monitor.json("api/line")["plans"]) == shift)
        eventually(lambda: monitor.get("healthz").text == "ok\n")
        daemon.stop()


def test_a_failing_journal_is_unhealthy(start, state, watch):
    daemon = start(state)
    monitor = watch(daemon.endpoints["control"])
    limit_files(daemon, 1)
    daemon.submit(job())
    eventually(lambda: "journal" in monitor.get("healthz").text)
    assert monitor.get("healthz").status == 503
    daemon.kill()


def test_a_wrong_publisher_shows(daemon, watch, tmp_path):
    monitor = watch(daemon.endpoints["control"], f"--publish=ipc://{tmp_path}/nobody")
    eventually(lambda: monitor.json("api/line")["subscribed"] is False)


def test_a_monitor_that_falls_behind_leaves_the_messages_with_the_sender(start, socket, watch, tmp_path):
    control, publish = f"ipc://{tmp_path}/control", f"ipc://{tmp_path}/publish"
    flood = socket(zmq.XPUB)
    flood.xpub_nodrop, flood.sndtimeo = 1, 1000
    flood.bind(publish)
    monitor = watch(control, f"--publish={publish}", "--timeout-ms=600000")  # so it waits, and reads nothing
    flood.recv()
    with pytest.raises(zmq.Again):
        for _ in range(50000):
            flood.send_multipart([b"reject.", bytes(1000)])
    start(f"--control={control}")
    monitor.await_line()


def test_a_key_works_as_soon_as_the_daemon_admits_it(start, socket, config, watch, tmp_path):
    line = Line(start, socket, config, tmp_path)
    monitor = watch(line.daemon.endpoints["control"], f"--key={tmp_path}/stranger.key_secret",
                    f"--server-key={tmp_path}/daemon.key")
    eventually(lambda: "does not admit the key" in monitor.get("healthz").text)
    line.configure({"stranger": "role = observer", "scanner": "role = scanner"})
    line.daemon.reload()
    monitor.await_line()
    line.ask("scanner", op="submit", job=job())
    await_plans(monitor, 1)
    assert monitor.get("plan.svg?id=job").status == 200


def test_only_insecure_serves_others_than_this_machine(daemon, monitor, watch):
    assert [monitor.get("", Host=host).status for host in ("localhost:1", "[::1]:1", "mill.example")] == [200, 200, 403]
    assert watch(daemon.endpoints["control"], "--insecure").get("", Host="mill.example").status == 200


def test_a_bad_address_is_named(daemon, monitor):
    for address, status, cause in [("0.0.0.0:0", 2, "--insecure"), ("7280", 2, "HOST:PORT"),
                                   ("127.0.0.1:65536", 2, "HOST:PORT"), (urlsplit(monitor.url).netloc, 1, "in use")]:
        done = daemon.command("monitor", f"--http={address}")
        assert done.returncode == status and cause in done.stderr
    for endpoint in "nonsense", "http://127.0.0.1:0":
        done = run("sawline", "monitor", f"--control={endpoint}", "--http=127.0.0.1:0")
        assert done.returncode == 2 and f"{endpoint}: an endpoint is tcp://" in done.stderr
