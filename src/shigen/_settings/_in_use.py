"""Which settings play a part in a run. One that was given and would play none is refused."""

from shigen._checks import InputError
from shigen._language import tr
from shigen._notes import Text, shown
from shigen._settings._table import SECTIONS, key_of
from shigen._settings._values import Settings

_RIDGE = ["ridge_quantity", "ridge_penalty", "ridge_power", "ridge_eta", "ridge_eta_ages"]
_REGIMES = ["regime_names", "regime_differing", "future_regime"]
_RESAMPLING = ["resample_msy", "block_length", "residual_years"]
_FIT = ["loss", "autocorrelation", "exclude", "regime_starts"]


def is_tuned(settings: Settings) -> bool:
    """Whether the cohort analysis is tuned."""
    return bool(settings["index"]) and settings["method"] != "untuned"


def idle(settings: Settings) -> dict[str, str]:
    """The settings that play no part, each with the reason."""
    s, tuned, no_curve = settings, is_tuned(settings), settings["curve"] == "none"

    def without(name: str) -> str:
        return Text("without {key}", key=key_of(name))

    def beside(name: str) -> str:
        return Text("beside {key}", key=key_of(name))

    cases: list[tuple[object, list[str], str]] = [
        (not s["index"], in_section("tuning"), without("index")),
        (tuned, ["terminal_f"], Text('unless tuning.method is "untuned"')),
        (not tuned, ["reassess"], without("index")),
        (s["ridge"] is None, _RIDGE, without("ridge")),
        (s["ridge"] != "choose", ["ridge_quantity"], Text('unless tuning.ridge is "choose"')),
        (no_curve, [*_FIT, "published", "average"], Text("without a curve")),
        (not no_curve, ["recruit_years"], Text('unless recruitment.curve is "none"')),
        (s["published"], ["curve", *_FIT, "average"], beside("published")),
        (s["average"], ["curve", "loss", "autocorrelation", "regime_starts"], beside("average")),
        (s["regime_starts"], ["autocorrelation"], beside("regime_starts")),
        (not s["regime_starts"], _REGIMES, without("regime_starts")),
        (not s["resample"], _RESAMPLING, without("resample")),
        (s["released"] is None, ["release_survival"], without("released")),
        (s["release_survival"] is None, ["released"], without("release_survival")),
        (s["current_f"] is not None, ["current_f_years"], beside("current_f")),
        (s["f_msy"] is not None, ["rule_selectivity"], beside("f_msy")),
        (not s["closed_loop"], in_section("closed_loop"), without("closed_loop")),
        (not s["reassess"], ["catch_sd", "index_sd"], without("reassess")),
    ]
    return {name: why for holds, names, why in reversed(cases) if holds for name in names}


def refuse_idle(settings: Settings) -> None:
    """Switching something off is always allowed, and so is leaving its details in place."""
    given = settings.given
    switched_off = in_section("closed_loop") if given.get("closed_loop") is False else []
    switched_off += _RESAMPLING if given.get("resample") is False else []
    for name, why in idle(settings).items():
        value = given.get(name, False)
        is_off = value is False or value in ([], "untuned") or (name, value) == ("bootstrap", 0)
        if not is_off and name not in switched_off:
            raise InputError(
                tr(
                    "{key} plays no part {why}. Change one of the two.",
                    key=key_of(name),
                    why=shown(why),
                )
            )


def in_section(section: str) -> list[str]:
    """The names of a section's settings."""
    return [setting.name for setting in SECTIONS[section].settings]
