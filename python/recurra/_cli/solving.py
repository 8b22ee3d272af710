"""The command solve."""

import argparse
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from .._display import formulas
from .._errors import InvalidInput, LimitError, RecurraError
from .._native import Recurrence, linear_complexity
from .._solve.solution import Solution
from .options import add_command, whole_number
from .outputs import note, write_text
from .progress import Progress
from .sources import SOURCES, add_layout, guessed, parsed, text_of, wrong_term

_FORMS = ("latex", "oeis", "mathematica", "pari", "sage")


def _closed_form(r: Recurrence) -> str:
    try:
        return str(r.closed_form())
    except ModuleNotFoundError as error:
        return f"none, since {error}"


def _period(r: Recurrence) -> str:
    before, period = r.period()
    start = f", from n = {formulas.number(r.offset + before)}" * bool(before)
    return formulas.number(period) + start


def _complexity(r: Recurrence) -> int:
    assert r.mod is not None
    return linear_complexity(r[r.offset : r.offset + 2 * len(r.initial)], r.mod)


def _findings(r: Recurrence, remarks: dict[str, str]) -> Iterator[tuple[str, str]]:
    yield "recurrence", str(r)
    yield from remarks.items()
    yield "signature", f"({', '.join(map(formulas.number, r.coefficients))})"
    shifted = f", with a({formulas.number(r.offset)}) at x^0" if r.offset else ""
    yield "generating function", formulas.generating_function(r) + shifted
    searches: dict[str, Any] = {"growth rate": Recurrence.growth_rate, "closed form": _closed_form}
    if r.mod is not None:
        searches = {"period": _period, "linear complexity": _complexity}
    for name, find in searches.items():
        # One finding that is out of reach, or too long for Python to print, spares the others.
        try:
            yield name, str(find(r))
        except RecurraError as error:
            yield name, f"not found: {error.problem}"
        except OverflowError as error:
            yield name, f"not found: {error}"
        except ValueError:
            yield name, "not found: it has too many digits to print"
    with suppress(InvalidInput, LimitError, OverflowError):
        yield "asymptotically", str(r.asymptotic())


def _solution(text: str, context: str) -> Solution:
    try:
        return Solution(text)
    except ModuleNotFoundError as error:
        raise RecurraError(f"{context}, and {error}") from None


def _read(text: str, options: argparse.Namespace) -> tuple[Recurrence | Solution, dict[str, str]]:
    """One sequence that is known and rational, with remarks on it, or else a solution."""
    try:
        r = parsed(text, options, options.mod)
    except InvalidInput as error:
        if error.argument != "text" or options.offset is not None:
            raise
        solution = _solution(text, error.problem)
        if solution.recurrence is None or len(solution.names) > 1:
            return solution, {}
        r = solution.recurrence if options.mod is None else solution.recurrence % options.mod
    if r is not None:
        return r, {}
    guess = guessed(text, options, options.mod)
    remarks = {"evidence": f"a guess, which {guess.evidence} of the terms confirm"}
    if correction := wrong_term(text, options, options.mod):
        remarks["one wrong term?"] = correction
    return guess.recurrence, remarks


def _steps(text: str, found: Recurrence | Solution) -> Solution:
    """The solution of the text as it is typed, if that is the one that was found."""
    if isinstance(found, Solution):
        return found
    context = "steps: they need SymPy"
    with suppress(InvalidInput):
        typed = _solution(text, context)
        if (r := typed.recurrence) is not None and r.offset == found.offset and r.equals(found):
            return typed
    return _solution(str(found), context)


def _report(text: str, options: argparse.Namespace) -> str:
    found, remarks = _read(text, options)
    if isinstance(found, Solution) and (options.mod is not None or options.format in _FORMS[1:]):
        name = "format" if options.mod is None else "mod"
        cause = "this needs one sequence, with all its values and no symbol or irrational number"
        raise InvalidInput(f"{name}: {cause}", name)
    if options.format:
        for name, remark in remarks.items():
            note(f"{name}: {remark}")
        if isinstance(found, Recurrence) and not options.steps:
            return found.export(options.format)
        solution = _steps(text, found)
        return (solution.steps if options.steps else solution)._repr_latex_().strip("$")
    if isinstance(found, Solution):
        return str(found.steps if options.steps else found)
    lines = [f"{name + ':':21}{value}" for name, value in _findings(found, remarks)]
    return "\n".join([*lines, "", str(_steps(text, found).steps)] if options.steps else lines)


def solve(options: argparse.Namespace) -> int:
    """Give a sequence's recurrence, generating function, growth and closed form.

    It also solves a rule without values, a system, or a rule with symbols. With --mod, it gives the
    period and the linear complexity.
    """
    if options.steps and (options.mod is not None or options.format in _FORMS[1:]):
        raise InvalidInput("steps: they take no --mod, and no --format but latex", "steps")
    text = text_of(options.source)
    with Progress("solve"):
        report = _report(text, options)
    write_text(options.output, report.rstrip("\n") + "\n")
    return 0


def add_commands(commands: Any) -> None:
    parser = add_command(commands, "solve", solve)
    add = parser.add_argument
    add("source", metavar="SOURCE", help=SOURCES)
    add("--mod", metavar="M", type=whole_number, help="take the terms modulo M")
    add("--steps", action="store_true", help="show the steps of the solution")
    add("--format", metavar="FORM", choices=_FORMS, help=f"write only text for {', '.join(_FORMS)}")
    add_layout(parser)
