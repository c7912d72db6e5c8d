"""Recomputes a notebook's published numbers with the package's models made wrong on purpose."""

import ast
import dataclasses
import functools
import inspect
import symtable
import sys
import warnings

import numpy as np
import pandas as pd

import shigen.course
from shigen._site.back_matter import public_modules

NOT_MODELS = ("_cli", "_site", "_checks", "_summary", "course", "plots", "files", "datasets")
FACTOR = 1.05


def model_modules():
    public_modules()  # imports them all
    names = (name for name in list(sys.modules) if name.startswith("shigen."))
    return [sys.modules[name] for name in names if name.split(".")[1] not in NOT_MODELS]


def wrong_equations(patch):
    """Every exp(x) becomes exp(1.05·x), so that fish die, grow and recruit at other rates."""

    class Warped:
        def __getattr__(self, name):
            if name in ("exp", "expm1"):
                return lambda x, **options: getattr(np, name)(np.multiply(FACTOR, x), **options)
            return getattr(np, name)

    for module in model_modules():
        if getattr(module, "np", None) is np:
            patch.setattr(module, "np", Warped())


def wrong_parameters(patch, factor):
    """Every model scales the parameters that it was given."""

    def scaling(check):
        def check_and_scale(self, *args):
            check(self, *args)
            for field in dataclasses.fields(self):
                if _is_real(value := getattr(self, field.name, None)):
                    object.__setattr__(self, field.name, value * factor)

        return check_and_scale

    members = (member for module in model_modules() for member in vars(module).values())
    for cls in {member for member in members if inspect.isclass(member)}:
        if cls.__module__.startswith("shigen.") and "__post_init__" in vars(cls):
            patch.setattr(cls, "__post_init__", scaling(cls.__post_init__))


def wrong_data(patch):
    """Every public function tilts the series that it is given, which moves a fit of any form."""

    def tilt(value):
        if isinstance(value, np.ndarray | pd.Series) and value.ndim and value.dtype.kind in "fi":
            is_years = value.dtype.kind == "i" and np.all(np.diff(value) == 1)
            return value if is_years else value * np.linspace(1, FACTOR, value.shape[-1])
        return value

    def tilting(function):
        return lambda *args, **options: function(*map(tilt, args), **options)

    for module in model_modules():
        for name in getattr(module, "__all__", ()):
            if inspect.isfunction(function := getattr(module, name)):
                patch.setattr(module, name, tilting(function))


DISTURBANCES = [
    functools.partial(wrong_parameters, factor=1 / FACTOR),
    functools.partial(wrong_parameters, factor=FACTOR),
    wrong_equations,
    wrong_data,
]


def _is_real(value):
    return isinstance(value, float | np.ndarray) and np.asarray(value).dtype.kind == "f"


def forget_results():
    """Empty the package's caches, so that no result passes between a true and a wrong model."""
    for module in model_modules():
        for member in vars(module).values():
            if isinstance(member, functools._lru_cache_wrapper):
                member.cache_clear()


def recompute(notebook, cells, patch):
    """Our value for each row that `cells` declare, by its name, and the errors on the way.

    Only the statements that those values depend on are run, and margins and notes are skipped.
    """
    values, errors = {}, []

    def record(what, printed, computed, *args, **options):
        values[what] = computed

    patch.setattr(shigen.course, "Published", record)
    patch.setattr(shigen.course, "check_published", lambda *rows: None)
    namespace = {}
    for statement in needed_statements(notebook, cells):
        try:
            with warnings.catch_warnings(action="ignore"):
                exec(compile(ast.Module([statement], []), "notebook", "exec"), namespace)
        except Exception as error:  # a model that is refused has shown nothing about a row
            errors.append(f"{ast.unparse(statement)[:60]}: {error!r}")
    return values, errors


def needed_statements(notebook, cells):
    """The declarations in `cells`, with each earlier statement that sets a name which they need."""
    statements = [
        (statement, any(cell is each for each in cells))
        for cell in notebook.cells
        if cell.cell_type == "code"
        for statement in _values_only(ast.parse(cell.source)).body
    ]
    functions = {s.name: _reads(s) for s, _ in statements if isinstance(s, ast.FunctionDef)}
    needed, kept = set(), []
    for statement, is_chosen in reversed(statements):
        reads, writes = _reads(statement), _writes(statement)
        if writes & needed or (is_chosen and "check_published" in reads):
            kept.append(statement)
            if isinstance(statement, ast.Assign):
                needed -= {each.id for each in statement.targets if isinstance(each, ast.Name)}
            # A function reads its globals when it is called, and not where it is defined.
            while more := set().union(*(functions.get(name, ()) for name in reads)) - reads:
                reads |= more
            needed |= reads
    return kept[::-1]


def _values_only(tree):
    for call in ast.walk(tree):
        if isinstance(call, ast.Call) and ast.unparse(call.func) == "Published":
            call.keywords = [each for each in call.keywords if each.arg not in ("margin", "note")]
    return tree


def _reads(statement):
    """The global names that a statement uses."""
    names, scopes = set(), [symtable.symtable(ast.unparse(statement), "notebook", "exec")]
    for scope in scopes:
        scopes += scope.get_children()
        names |= {s.get_name() for s in scope.get_symbols() if s.is_referenced() and s.is_global()}
    for node in ast.walk(statement):
        if isinstance(node, ast.AugAssign):
            names.add(_root(node.target))
    return names - _bound(statement.target) if isinstance(statement, ast.For) else names


def _writes(statement):
    """The global names that a statement sets, or whose objects it may change."""
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    symbols = symtable.symtable(ast.unparse(statement), "notebook", "exec").get_symbols()
    names = {s.get_name() for s in symbols if s.is_assigned() or s.is_imported()}
    for node in ast.walk(statement):
        if isinstance(node, ast.Subscript | ast.Attribute) and isinstance(node.ctx, ast.Store):
            names.add(_root(node))
        elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            names.add(_root(getattr(node.value.func, "value", None)))  # as in rows.append(row)
    return names


def _bound(target):
    return {node.id for node in ast.walk(target) if isinstance(node, ast.Name)}


def _root(node):
    while isinstance(node, ast.Subscript | ast.Attribute):
        node = node.value
    return getattr(node, "id", None)
