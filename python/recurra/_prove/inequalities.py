"""Inequalities in one index: an expression becomes a ``Recurrence``, which decides its own sign."""

import operator
from dataclasses import dataclass, field
from typing import Any

from .._errors import LimitError
from .._native import Recurrence
from .arithmetic import Residues
from .equalities import Grid, afford_cases
from .evaluation import Evaluator, Point
from .expressions import Expression
from .orders import order

_FAILS_WHERE = {">=": "<", ">": "<=", "<=": ">", "<": ">=", "!=": "="}
_TESTS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
}

_MOST_CHECKED = 200
"""A range with no more indices than this is checked index by index."""


@dataclass(frozen=True, slots=True)
class Search:
    """The search of one region for a ``failure``.

    ``recurrence`` is the expression as a sequence in the coordinate, or ``None`` if each index was
    checked. ``checked`` and ``classes`` are those of its ``_sign_certificate``.
    """

    grid: Grid
    failure: Point | None
    recurrence: Recurrence | None = None
    checked: tuple[int, int] = (0, 0)
    classes: list[dict[str, Any]] = field(default_factory=list)


def search(evaluator: Evaluator, expression: Expression, sign: str, grid: Grid) -> Search:
    """Looks for the first index at which "``expression`` ``sign`` 0" fails."""
    region, arithmetic, side = grid.region, evaluator.arithmetic, _FAILS_WHERE[sign]
    coordinate, length = next(iter(region.lengths.items()), ("", 1))
    bound = order(grid.roots.get(coordinate, []))
    # Twice the bound on the order is enough terms to fix the recurrence.
    count = 2 * bound + 2
    is_short = length is not None and length <= max(count, _MOST_CHECKED)
    count = length if length is not None and is_short else count
    afford_cases(evaluator, expression, count)
    modulus, terms = None, []
    for t in range(count):
        value = evaluator.value(expression, point := region.point({coordinate: t}))
        if isinstance(arithmetic, Residues):
            modulus, value = arithmetic.precision, arithmetic.whole(value)
        if _TESTS[side](value, 0):
            return Search(grid, point)
        terms.append(value)
    if is_short:
        return Search(grid, None)
    guess = Recurrence.guess(terms, mod=modulus, min_evidence=None, rational=modulus is None)
    assert guess is not None and len(guess.recurrence.initial) <= max(bound, 1)
    r, checked = guess.recurrence, (0, 0)
    classes: list[dict[str, Any]] = []
    try:
        if side == "=":
            first = r.find(0, 0, length)
        else:
            first, checked, classes = r._sign_certificate(0, side, 0, length)
    except LimitError as error:
        # Its own message names an argument that the caller never gave.
        message = f"the claim is not decided: comparing its sides needs {error.values['need']}"
        raise LimitError(message, error.limit, error.size, error.allowed) from None
    failure = None if first is None else region.point({coordinate: first})
    return Search(grid, failure, r, checked, classes)
