"""The run file as a format: what is read, what is refused, and what is written."""

import re
import tomllib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shigen
from shigen import InputError, datasets
from shigen._cli import build_parser
from shigen._cli._flags import as_typed, flag_form, flag_name, flag_values
from shigen._settings._in_use import refuse_idle
from shigen._settings._run_file import from_text, read, to_text, with_paths
from shigen._settings._setting import Fields
from shigen._settings._table import KEYS, SETTINGS
from shigen._settings._values import Settings
from shigen.datasets._fetch import run_file_text

SAMPLE = Path(__file__).parent / "run_files/format_1.toml"
ADDED = SAMPLE.with_name("format_1_added.toml")
START = 'format = 1\n[data]\npath = "."\n'


def resolved(settings):
    return with_paths(settings.given, Path.resolve)


def fields():
    for key, setting in KEYS.items():
        if isinstance(setting.form, Fields):
            yield from ((key, field.key) for field in setting.form.settings)


def test_the_samples_of_format_1_have_every_key():
    samples = [read(SAMPLE), read(ADDED)]
    assert {name for sample in samples for name in sample.given} == set(SETTINGS)
    for key, field in fields():
        values = [sample[KEYS[key].name] or [] for sample in samples]
        tables = [table for x in values for table in (x if isinstance(x, list) else [x])]
        assert any(field in table for table in tables)


def test_the_sample_of_format_1_keeps_its_meaning():
    settings = read(SAMPLE)
    expected = {
        "path": SAMPLE.parent / "../data/book.xlsx",
        "data_years": list(range(1990, 2021)),
        "years": 20,
        "terminal_years": [2017, 2019],
        "exclude": [1995, 2001, 2002],
        "maturity": {1990: [0, 0.1, 1], 1998: [0, 0.5, 1]},
        "weight": 2.5,
        "future_weight": {2021: [15, 37, 47], 2023: [17, 45, 81]},
        "terminal_selectivity": [0.2, 0.6, 1],
        "rule_selectivity": [0.4, 1, 1],
        "hatchery_recruits": {2015: 12, 2016: 14.5},
        "replicates": 500,
        "loop_replicates": 100,
    }
    assert {name: settings[name] for name in expected} == expected
    assert settings["index"][1]["file"] == SAMPLE.parent / "survey.dat"


def test_no_two_settings_share_a_name():
    assert len(SETTINGS) == len(KEYS)


@pytest.mark.parametrize("language", ["en", "ja"])
def test_what_is_written_is_read_back(tmp_path, language):
    shigen.set_language(language)
    for settings in (read(SAMPLE), read(ADDED), Settings(path="data")):
        assert resolved(from_text(to_text(settings, tmp_path), tmp_path)) == resolved(settings)


@given(name=st.text(), beta=st.floats(allow_nan=False), years=st.lists(st.integers(0, 12000)))
def test_any_text_number_and_years_survive_writing(name, beta, years):
    settings = Settings(path=".", name=name, beta=beta, exclude=years)
    assert from_text(to_text(settings, Path()), Path()) == settings


def test_a_path_is_right_from_a_linked_folder(tmp_path):
    (tmp_path / "far/away").mkdir(parents=True)
    (link := tmp_path / "link").symlink_to(tmp_path / "far/away")
    text = to_text(Settings(path=tmp_path / "vpa.csv"), link)
    assert resolved(from_text(text, link))["path"] == (tmp_path / "vpa.csv").resolve()


def test_every_commented_setting_can_be_switched_on():
    text = re.sub(r"^# (\[|\w+ = )", r"\1", to_text(Settings(path="."), Path()), flags=re.M)
    assert set(from_text(text, Path()).given) == set(SETTINGS)


def test_every_flag_means_what_its_key_does():
    parser, sample = build_parser(), read(ADDED).given | read(SAMPLE).given
    for name, setting in SETTINGS.items():
        value = sample[name]
        if flag_form(setting) is not setting.form or "period" in setting.form.expected:
            continue
        flags = [part for text in as_typed(value).split(" ") for part in (flag_name(name), text)]
        if isinstance(value, bool):
            flags = [flag_name(name if value else f"no_{name}")]
        assert flag_values(parser.parse_args(["type1", ".", *flags])) == {name: value}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (START + "[rule]\nbetta = 1", "no key rule.betta. The nearest is rule.beta."),
        (START + "beta = 1", "no key data.beta. The nearest is rule.beta."),
        (START + "[future]\nselectivty = 1", "The nearest is future.selectivity."),
        ("beta = 1\n" + START, "no key beta. The nearest is rule.beta."),
        (START + "[projections]", "The nearest is projection."),
        (START + "[[tuning.index]]\nfile = 'a'\nage = 1", "The nearest is tuning.index[1].ages."),
        (START + "[[tuning.index]]\nkind = 'ssb'", 'index[1] needs a line like file = "cpue.csv"'),
        (START + "[tuning.index]\nfile = 'a'", "Head each with [[tuning.index]]"),
        (START + "[[rule]]", "Head it with [rule]"),
        (START + "[rule]\ncatch_limits = 1.1", "rule.catch_limits must be a table"),
        (START + "[rule]\nbeta = '0.8'", "rule.beta must be a number, as in beta = 0.8, but is '0"),
        (START + "[rule]\nbeta = true", "rule.beta must be a number"),
        (START + "[projection]\nseed = 1.5", "projection.seed must be a whole number"),
        (START + "[projection]\nfixed_catch = { soon = 1 }", "a table of numbers by year"),
        (START + "[recruitment]\ncurve = 'HS'", "one of hockey_stick, beverton_holt"),
        (START + "plus_group = 'no'", "data.plus_group must be true or false"),
        (START + "years = 1990-2020", "ranges of years in quotes"),
        (START + "years = 1990-01-01", "data.years must be a list or range of years"),
        (START.replace(".", r"data\tables"), "data.path must be a path in quotes, written with /"),
        (START.replace(".", r"C:\Users\data"), "write paths with /"),
        ("format = 1", '[data] needs a line like path = "."'),
        ('[data]\npath = "."', "begins with the line format = 1"),
        ("format = 2\n[future_section]", "has format 2, and this Shigen reads up to 1"),
    ],
)
def test_a_mistake_names_the_file_and_the_key(tmp_path, text, message):
    (path := tmp_path / "stock.toml").write_text(text)
    with pytest.raises(InputError, match=f"^{re.escape(str(path))}: .*{re.escape(message)}"):
        read(path)


@pytest.mark.parametrize("newline", ["\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "name"),
    [("utf-8-sig", "マサバ"), ("utf-16", "マサバ"), ("cp932", "マサバの表"), ("cp1252", "Églefin")],
)
def test_notepads_encodings(tmp_path, encoding, name, newline):
    path = tmp_path / "stock.toml"
    path.write_text(START + f'[stock]\nname = "{name}"\n', encoding=encoding, newline=newline)
    assert read(path)["name"] == name


def test_a_damaged_run_file_is_refused(tmp_path):
    (path := tmp_path / "stock.toml").write_bytes(START.encode("utf-16")[:-1])
    with pytest.raises(InputError, match="again as UTF-8"):
        read(path)


def test_settings_in_python():
    settings = Settings(path=".", terminal_f=np.array([0.1, 0.2]), exclude=range(2001, 2003))
    assert (settings["terminal_f"], settings["exclude"]) == ([0.1, 0.2], [2001, 2002])
    settings["exclude"].append(2003)
    assert settings["exclude"] == [2001, 2002]
    assert settings.replace(exclude=None)["exclude"] == []
    with pytest.raises(InputError, match="The nearest is replicates"):
        settings.replace(replicate=5)


@pytest.mark.parametrize(
    ("given", "message", "remedy"),
    [
        ({"ridge": 0.1}, "tuning.ridge plays no part without tuning.index", {"ridge": None}),
        ({"index": [{"file": "a"}], "terminal_f": 0.3}, '"untuned"', {"method": "untuned"}),
        ({"block_length": 5}, "without recruitment.resample", {"resample": True}),
        ({"released": 5}, "without hatchery.survival", {"release_survival": 0.1}),
        ({"inner_replicates": 0}, "without closed_loop.run", {"closed_loop": False}),
        ({"curve": "none", "loss": "L1"}, "without a curve", {"curve": "ricker"}),
        (
            {"curve": "ricker", "published": {"curve": "ricker", "a": 1, "b": 1, "sd": 1}},
            "recruitment.curve plays no part beside recruitment.published",
            {"published": None},
        ),
    ],
)
def test_a_setting_that_would_play_no_part_is_refused(given, message, remedy):
    settings = Settings(path=".", **given)
    with pytest.raises(InputError, match=message):
        refuse_idle(settings)
    refuse_idle(settings.replace(**remedy))


@pytest.mark.parametrize("name", ["chub-mackerel", "sardine", "north-sea-cod"])
def test_a_stocks_run_file_differs_between_languages_in_its_labels_only(name):
    documents = []
    for language in ("en", "ja"):
        shigen.set_language(language)
        refuse_idle(from_text(run_file_text(name), Path()))
        unnamed = re.sub(r"^(name|number_unit) = .*", "", run_file_text(name), flags=re.M)
        documents.append(tomllib.loads(unnamed))
    assert documents[0] == documents[1]
    with pytest.raises(InputError, match=name):
        datasets.settings("brook-trout")


def test_the_manual_names_every_key_and_unusual_flag():
    manual = (Path(__file__).parents[2] / "docs/run-file.md").read_text(encoding="utf-8")
    sections = dict(re.findall(r"^## `\[(\w+)\]`(.*?)(?=^## |\Z)", manual, re.M | re.S))
    for key, setting in KEYS.items():
        text = sections[key.partition(".")[0]]
        assert f"`{setting.key}`" in text
        assert not (setting.alias and flag_form(setting)) or flag_name(setting.alias) in text
    assert [field for _, field in fields() if f"`{field}`" not in manual] == []
    from_text(re.search(r"```toml\n(.*?)```", manual, re.S)[1], Path())
