"""The settings that lead from the files to an assessment."""

from shigen._notes import Text
from shigen._settings import _forms as form
from shigen._settings._setting import Fields, Setting

DECIMAL_MARKS = {"point": ".", "comma": ","}

_SHEET = Setting("sheet", form.TEXT, Text("the sheet of a workbook to read"), example="Sheet1")
_DECIMAL = Setting(
    "decimal",
    form.choice(*DECIMAL_MARKS),
    Text("the decimal mark, where numbers such as 1,234 leave it in doubt"),
)
_AT_AGE = form.by_period(form.NUMBERS, {1976: [0, 0.1, 1], 1998: [0, 0.5, 1]})
_F_SHARE = Text("the share of the year's F that comes before spawning")
_M_SHARE = Text("the share of the year's M that comes before spawning")

STOCK = [
    Setting("name", form.TEXT, Text("the stock's name, for the report"), example="My stock"),
    Setting(
        "biomass_unit",
        form.TEXT,
        Text("the unit of numbers times weight; only a label"),
        example="t",
    ),
    Setting(
        "number_unit",
        form.TEXT,
        Text("the unit of numbers of fish; only a label"),
        example="millions",
    ),
]

_TABLES = [
    Setting("catch", form.TEXT, Text("catch in numbers"), example="caa.csv"),
    Setting("weight", form.TEXT, Text("weight in the stock"), example="waa.csv"),
    Setting("catch_weight", form.TEXT, Text("weight in the catch"), example="cw.csv"),
    Setting("maturity", form.TEXT, Text("the share that is mature"), example="maa.csv"),
    Setting("natural_mortality", form.TEXT, Text("M per year"), example="M.csv"),
    Setting("f_before_spawning", form.TEXT, _F_SHARE, example="pf.csv"),
    Setting("m_before_spawning", form.TEXT, _M_SHARE, example="pm.csv"),
]
DATA = [
    Setting(
        "path",
        form.PATH,
        Text("a folder or workbook of tables by age and year, or frasyr's vpa.csv"),
    ),
    _SHEET,
    _DECIMAL,
    Setting(
        "years",
        form.YEARS,
        Text("the years of the data to use (default: all)"),
        example="1990-2020",
        alias="data_years",
    ),
    Setting("first_age", form.WHOLE, Text("leave out the ages below this one"), example=1),
    Setting(
        "plus_age",
        form.WHOLE,
        Text("pool this age and all older ones into a plus group"),
        example=6,
    ),
    Setting(
        "plus_group",
        form.SWITCH,
        Text("whether the oldest age holds all older fish (default: yes; inferred for an export)"),
    ),
    Setting(
        "closure",
        form.SWITCH,
        Text("a last year with no catch was a real closure, and is no placeholder"),
        False,
    ),
    Setting(
        "natural_mortality",
        _AT_AGE,
        Text("M per year, where there is no M table: one value, or one for each age"),
        example=0.4,
    ),
    Setting("maturity", _AT_AGE, Text("maturity at age, where there is no table of it")),
    Setting(
        "weight",
        _AT_AGE,
        Text("weight at age, where there is no table of it"),
        example=[20, 60, 110],
    ),
    Setting("f_before_spawning", _AT_AGE, _F_SHARE, example=0.25),
    Setting("m_before_spawning", _AT_AGE, _M_SHARE, example=0.25),
    Setting(
        "tables",
        Fields(_TABLES),
        Text("which file, sheet or block of the data holds a table (default: found by its name)"),
        alias="table",
    ),
]

ASSESSMENT = [
    Setting(
        "catch_equation",
        form.choice("pope", "baranov"),
        Text("the catch equation (default: pope; inferred for an export)"),
    ),
    Setting("alpha", form.NUMBER, Text("F of the oldest age over F of the age below"), 1.0),
    Setting(
        "terminal_years",
        form.YEARS,
        Text(
            "the years whose mean F, or selectivity if tuned, is taken for the last year (default: "
            "the three before it)"
        ),
    ),
    Setting(
        "terminal_f",
        form.NUMBERS,
        Text("the last year's F, to be assumed instead: one value, or one for each age"),
    ),
    Setting(
        "mean_f_ages",
        form.AGES,
        Text("the first and last age of the mean F that is reported"),
        example=[2, 6],
    ),
    Setting("peels", form.WHOLE, Text("how many years the retrospective analysis takes off"), 5),
    Setting(
        "diagnostics",
        form.SWITCH,
        Text("whether to refit under other assumptions, to check the result"),
        True,
    ),
]

_INDEX = [
    Setting("file", form.PATH, Text("the file of indices"), example="cpue.csv", required=True),
    _SHEET,
    _DECIMAL,
    Setting(
        "series",
        form.LABELS,
        Text("the series or survey in the file, or a list of them (default: every index there)"),
    ),
    Setting("name", form.TEXT, Text("its name in the report"), example="Egg survey"),
    Setting(
        "kind",
        form.choice("numbers", "biomass", "ssb"),
        Text("what it measures, unless the file says"),
    ),
    Setting(
        "ages",
        form.INDEX_AGES,
        Text("the ages that it counts or, of a survey at age, those to use"),
    ),
    Setting(
        "by_age", form.SWITCH, Text("whether series headed 1, 2, … are the ages of one survey")
    ),
    Setting(
        "b", form.number_or("estimate", 1), Text('the exponent in index = q·X^b, or "estimate"')
    ),
    Setting("weight", form.NUMBER, Text("its weight under least squares"), example=1),
    Setting("sigma_group", form.LABEL, Text("under likelihood, indices of one group share σ")),
    Setting(
        "timing",
        form.NUMBER,
        Text("the share of the year that has passed when it is taken"),
        example=0,
    ),
    Setting("exclude", form.YEARS, Text("years to leave out")),
]
TUNING = [
    Setting(
        "index",
        Fields(_INDEX, many=True),
        Text("indices of abundance; with any, the cohort analysis is tuned"),
    ),
    Setting(
        "method",
        form.choice("selectivity_update", "two_step", "all_ages", "untuned"),
        Text("how the last year's F is estimated"),
        "selectivity_update",
    ),
    Setting(
        "estimator",
        form.choice("likelihood", "least_squares"),
        Text("how the fit to the indices is measured"),
        "likelihood",
    ),
    Setting(
        "selectivity",
        form.NUMBERS,
        Text(
            "the last year's selectivity at age, for two_step (default: from the untuned analysis)"
        ),
        example=[0.2, 0.6, 1],
        alias="terminal_selectivity",
    ),
    Setting(
        "selectivity_scale",
        form.choice("max", "oldest", "sum"),
        Text("what a year's F is divided by, to give its selectivity"),
        "max",
    ),
    Setting(
        "ridge",
        form.number_or("choose", 0.1),
        Text(
            'λ, the strength of a ridge penalty, or "choose" for the λ with the smallest Mohn’s ρ'
        ),
    ),
    Setting(
        "ridge_quantity",
        form.choice("ssb", "biomass", "numbers", "recruits", "fishing_mortality"),
        Text("whose Mohn’s ρ chooses λ"),
        "ssb",
    ),
    Setting(
        "ridge_penalty",
        form.choice("f", "f_change", "selectivity_change"),
        Text("what is penalised"),
        "f",
    ),
    Setting("ridge_power", form.NUMBER, Text("the power in the penalty"), 2.0),
    Setting(
        "ridge_eta",
        form.NUMBER,
        Text("η, the weight of some ages in the penalty; the others weigh 1 − η"),
    ),
    Setting(
        "ridge_eta_ages",
        form.list_of(form.WHOLE, Text("a list of ages"), [0]),
        Text("the ages that weigh η"),
    ),
    Setting(
        "refit_b", form.SWITCH, Text("whether each retrospective peel estimates b again"), False
    ),
    Setting(
        "bootstrap",
        form.WHOLE,
        Text("refits to new indices, for intervals with the assessment's error; 0 for none"),
        1000,
    ),
    Setting(
        "bootstrap_residuals",
        form.choice("normal", "resample"),
        Text("where the new indices' errors come from"),
        "normal",
    ),
]
