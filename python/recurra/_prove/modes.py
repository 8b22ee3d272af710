"""The shape of an expression's closed form, without its numbers.

A closed form is a sum of *modes*: products of roots raised to multiples of the variables, each
times a polynomial. The roots are never computed. Each stands for an unknown, so what is counted
here holds whatever the roots are: equal, zero, or residues. docs/background/identities.md says why.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

from .call import STEP_WORK, Call, undecided
from .linear import Linear

MODE_WORK = 8 * STEP_WORK
_MODE_BYTES = 1000
_MOST_BINOMIALS = 100


class NamedRule:
    """Coefficients that are hashed only once, and the name of a sequence that has them."""

    def __init__(self, coefficients: list[Any], name: str) -> None:
        self.coefficients, self.name = coefficients, name
        self._hash = hash(tuple(coefficients))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NamedRule) and self.coefficients == other.coefficients


class BinomialSum(NamedTuple):
    """The denominator (1 − x)^up − q·x^down, where q is a product of powers of roots."""

    ratio: frozenset[tuple["Root", int]]
    up: int
    down: int


class Root(NamedTuple):
    """An unknown: the root with this ``number`` of what ``source`` describes.

    ``kind`` is "base" for a number or symbol that is raised to a power, "rule" for a root of a
    recurrence's rule, and "binomial" for a root that a sum with a binomial gives rise to.
    """

    kind: str
    source: Any
    number: int
    has_inverse: bool


class Mode(NamedTuple):
    """``exponents`` has a term for each pair of a root and a variable.

    ``binomials`` are the tops and bottoms of those factors that no sum has absorbed yet.
    """

    exponents: Linear
    binomials: tuple[tuple[Linear, Linear], ...] = ()


Modes = dict[Mode, Linear]
"""Each mode, with the degree of its polynomial in each variable. 0 has no modes."""

PLAIN = Mode(Linear())


def exponents(root: Root, form: Linear) -> Linear:
    """Those of ``root`` to the power ``form``."""
    return Linear(0, {(root, variable): c for variable, c in form.terms.items()})


def degrees(form: Linear, degree: int) -> Linear:
    """Those of a polynomial of this degree in ``form``."""
    return Linear(0, dict.fromkeys(form.terms, degree))


def union(pairs: Iterable[tuple[Mode, Linear]]) -> Modes:
    """The modes of a sum."""
    result: Modes = {}
    for mode, new in pairs:
        if (old := result.setdefault(mode, new)) is not new and new.terms:
            result[mode] = Linear(0, {v: max(old[v], new[v]) for v in old.terms | new.terms})
    return result


def product(call: Call, left: Modes, right: Modes) -> Modes:
    call.spend(len(left) * len(right) * MODE_WORK)
    result: Modes = {}
    for a, p in left.items():
        call.afford(0, "the bound on the order", len(result) * _MODE_BYTES)
        if len(a.binomials) > _MOST_BINOMIALS:
            raise undecided("it has a high power of a binomial")
        for b, q in right.items():
            mode, new = Mode(a.exponents + b.exponents, a.binomials + b.binomials), p + q
            result.update(union([(mode, result.get(mode, new)), (mode, new)]))
    return result


def power(call: Call, modes: Modes, exponent: int) -> Modes:
    if len(modes) > 1:
        least = min(exponent, 10**100) ** 2 // 4
        call.afford(least * MODE_WORK, "the bound on the order of a power")
    result: Modes = {PLAIN: Linear()}
    for bit in bin(exponent)[2:]:
        result = product(call, result, result)
        result = product(call, result, modes) if bit == "1" else result
    return result


def ratio(mode: Mode, letter: str) -> dict[Root, int]:
    """The powers of the roots by which the mode grows when ``letter`` grows by 1."""
    return {root: e for (root, variable), e in mode.exponents.terms.items() if variable == letter}


def substitute(mode: Mode, degree: Linear, letter: str, form: Linear) -> tuple[Mode, Linear]:
    """A mode and its degrees, with ``form`` in the place of ``letter``."""
    replaced = {(root, letter): exponents(root, form) for root in ratio(mode, letter)}
    moved = mode._replace(exponents=mode.exponents.substitute(replaced))
    return moved, degree.substitute({letter: degrees(form, 1)})
