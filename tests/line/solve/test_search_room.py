"""What a search may use, and what counts against it."""
import pytest

from harness import job, lines, solve


@pytest.mark.parametrize("mib", [0, 1])
@pytest.mark.parametrize("stages", [None, 3])
def test_a_small_cache_still_searches(mib, stages):
    pieces = [{"length": 40, "width": 30, "value": 10}, {"length": 70, "width": 45, "value": 29}]
    text = lines([job(pieces=pieces, saw={"max_stages": stages}, time_limit_ms=60000)])
    plan = solve(text, f"--cache-mib={mib}")[1][0]
    assert (plan["status"], plan["value"]) == ("optimal", solve(text)[1][0]["value"])


def test_a_piece_of_no_value_is_not_counted_as_too_many():
    def answer_to(value):
        return solve(lines([job(pieces=job()["pieces"] + [{"length": 0.1, "width": 0.1, "value": value}])]))[1][0]

    assert answer_to(1)["error"]["code"] == "too_large"
    assert answer_to(0)["value"] == solve(lines([job()]))[1][0]["value"]
