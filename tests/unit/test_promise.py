"""What a release made public stays. `python tools/promise.py` adds what is new to the list."""

import subprocess

import promise
import pytest


def test_every_promised_name_flag_and_page_is_still_there():
    promised = {name: traits for name, traits in promise.promised().items() if name[:5] != "json:"}
    assert "shigen.per_recruit.spr" in promised
    assert promise.broken(promised, promise.gathered(promise.names())) == []


def test_every_promised_json_key_is_still_there():
    promised = {name: traits for name, traits in promise.promised().items() if name[:5] == "json:"}
    assert "json:type2:.abc" in promised
    assert promise.broken(promised, promise.gathered(list(promise.json_keys()))) == []


if (promise.LIST.parents[1] / ".git").exists():  # a download of the source has no history

    def test_no_line_that_was_ever_committed_has_left_the_list():
        command = ["git", "log", "--patch", "--format=", "--", promise.LIST.name]
        history = subprocess.check_output(command, cwd=promise.LIST.parent, encoding="utf-8")
        added = [line[1:] for line in history.splitlines() if line[:1] == "+" != line[1:2]]
        released = set(promise.promises("\n".join(added)))
        assert "shigen.per_recruit.spr" in released
        assert released - set(promise.LIST.read_text(encoding="utf-8").splitlines()) == set()


def test_a_parameter_with_a_leading_underscore_is_no_promise():
    assert list(promise.parameters("f", lambda a, _b: 0)) == ["f(a) 0 keyword"]
    assert promise.promises("f(a) 0\nf(_b) 1\nf(a_b) 2") == ["f(a) 0", "f(a_b) 2"]


@pytest.mark.parametrize(
    ("later", "breaks"),
    [
        (lambda a, b=1: 0, False),
        (lambda a=0, b=1, c=2, *, d=3: 0, False),
        (lambda a: 0, True),
        (lambda a, b: 0, True),
        (lambda a, c=2, b=1: 0, True),
        (lambda a, *, b=1: 0, True),
        (lambda a, /, b=1: 0, True),
        (lambda a, b=1, *, c: 0, True),
    ],
)
def test_only_a_change_that_breaks_a_call_fails(later, breaks):
    before, now = (
        promise.gathered(["f", *promise.parameters("f", function)])
        for function in (lambda a, b=1: 0, later)
    )
    assert bool(promise.broken(before, now)) is breaks


def test_a_json_key_may_be_added_but_not_removed():
    few, more = (
        promise.gathered(list(promise.keys("json", {"rows": [row]})))
        for row in ({"abc": 1}, {"abc": 1, "year": 2})
    )
    assert promise.broken(few, more) == []
    assert promise.broken(more, few) == ["json.rows[].year is gone"]


def test_a_bootstrap_interval_still_takes_its_level_first():
    from shigen.recruitment import bootstrap, fit_curve

    refits = bootstrap(fit_curve([10, 20, 30, 40, 50, 60], [21, 38, 63, 70, 66, 74]), replicates=50)
    table = refits.interval(0.5)
    assert table.equals(refits.interval(level=0.5)) and not table.equals(refits.interval())
    assert refits.interval("b", coverage=0.5) == tuple(table.loc["b", ["lower", "upper"]])
