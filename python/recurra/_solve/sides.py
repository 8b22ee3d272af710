"""One side of an equation, from its syntax tree, as a sum of terms and of forcing."""

import re
from collections.abc import Iterator
from fractions import Fraction
from math import prod
from typing import Any, NamedTuple, NoReturn, TypeAlias

import sympy  # type: ignore[import-untyped, unused-ignore]
from sympy.core.alphabets import greeks  # type: ignore[import-untyped, unused-ignore]

from .._native import Recurrence, afford, sequence_of, text_error
from .._symbolic.exact import bounded_power, normal
from .problem import Wave

#: A node of ``_native.syntax_tree``: its kind, its place in the text, and its parts.
Node: TypeAlias = tuple[Any, ...]

#: The functions whose values need not be rational.
FUNCTIONS = {
    "abs": sympy.Abs,
    "ln": sympy.log,
    **{name: getattr(sympy, name) for name in ("sqrt", "exp", "log")},
    **{name: getattr(sympy, name) for name in ("sin", "cos", "tan", "sinh", "cosh")},
}

_GREEK = frozenset(greeks)

#: The operations that SymPy spends on one term of a side.
_TERM_WORK = 10**7


class SequenceTerm(NamedTuple):
    name: str
    index: sympy.Expr


class Drive(NamedTuple):
    """baseⁿ, times a wave and a rational sequence if it has them."""

    base: sympy.Expr = sympy.S.One
    wave: Wave | None = None
    sequence: Node | None = None


CONSTANT = Drive()

#: The nonzero coefficient of each part.
Side: TypeAlias = dict[SequenceTerm | Drive, sympy.Expr]


def descendants(node: Node) -> Iterator[Node]:
    """The node and all those inside it, in the order of the text."""
    yield node
    match node:
        case ("add" | "mul", _, operands):
            inner = [operand for _, operand in operands]
        case ("call", _, _, inner) | ("list", _, inner):
            pass
        case ("pow", _, *inner) | ("sum" | "product", _, _, *inner):
            pass
        case _:
            inner = []
    for child in inner:
        yield from descendants(child)


def added(first: Side, factor: sympy.Expr, second: Side) -> Side:
    """first + factor·second."""
    total = {**first, **{key: first.get(key, 0) + factor * c for key, c in second.items()}}
    return {key: c for key, c in total.items() if c != 0}


class Sides:
    """Reads the nodes of a ``text`` in which the sequences ``names`` are unknown."""

    def __init__(self, text: str, names: list[str], index: sympy.Symbol) -> None:
        self.text, self.names, self.index = text, names, index
        #: The letters that stand for values.
        self.values: dict[str, sympy.Expr] = {"pi": sympy.pi}

    def refuse(self, at: int, cause: str) -> NoReturn:
        text_error(self.text, at, cause)

    def has_index(self, node: Node) -> bool:
        return any(n[0] == "name" and n[2] == self.index.name for n in descendants(node))

    def has_term(self, node: Node) -> bool:
        return any(n[0] == "call" and n[2] in self.names for n in descendants(node))

    def _is_plain(self, node: Node) -> bool:
        """Whether it is a rational sequence by its looks, which the native reader works out."""
        match node:
            case ("name", _, name):
                return bool(name == self.index.name)
            case ("call", _, name, _):
                return name not in self.names and name not in FUNCTIONS
            case ("pow", _, _, exponent):
                return bool(exponent[0] == "number" and exponent[3] == 1)
        return True

    def sequence(self, node: Node, start: int = 0) -> Recurrence:
        rationals = {k: Fraction(v.p, v.q) for k, v in self.values.items() if v.is_Rational}
        return sequence_of(self.text, node, self.index.name, start, None, rationals)

    def _symbol(self, name: str, at: int) -> sympy.Symbol:
        """Words and products must not pass for symbols, as in "Solve a(n) = …" and in "cn"."""
        if len(name) > 1 and name.isalpha() and name.lower() not in _GREEK:
            before, after = self.text[max(0, at - 2) : at], self.text[at + len(name) :][:2]
            if re.fullmatch(r"[\w)\]}] ", before) or re.fullmatch(r" \w", after):
                self.refuse(at, f'"{name}" may be a word: leave it out, or join it with *')
            if len(name) == 2 and self.index.name in name:
                self.refuse(at, f"{name} may be a product: write {'*'.join(name)}, or rename it")
        return sympy.Symbol(name)

    def _inverse(self, value: sympy.Expr, at: int) -> sympy.Expr:
        if (value if value.has(self.index) else normal(value)) == 0:
            self.refuse(at, "this divides by 0")
        return 1 / value

    def expression(self, node: Node) -> sympy.Expr:
        """A node that has no unknown term."""
        match node:
            case ("number", _, above, below):
                return sympy.Rational(above, below)
            case ("name", _, name) if name != "infinity":
                if name == self.index.name:
                    return self.index
                return self.values[name] if name in self.values else self._symbol(name, node[1])
            case ("add", _, operands):
                return sympy.Add(*((-1) ** minus * self.expression(x) for minus, x in operands))
            case ("mul", _, operands):
                factors = ((divides, self.expression(x), x[1]) for divides, x in operands)
                return prod(self._inverse(x, at) if divides else x for divides, x, at in factors)
            case ("pow", at, base, exponent):
                value = bounded_power(self.expression(base), self.expression(exponent), "text")
            case ("call", at, name, _) if name in self.names:
                self.refuse(at, f"the equation must be linear in {name}")
            case ("call", at, name, (argument,)) if name in FUNCTIONS:
                value = FUNCTIONS[name](self.expression(argument))
            case _ if self.has_index(node):
                # All that matters is that this is not linear in the index.
                return sympy.Function("other")(self.index)
            case _:
                return sympy.S(self.sequence(node)[0])
        if value.has(sympy.zoo, sympy.nan):
            self.refuse(at, "this has no finite value")
        return value

    def line(self, node: Node) -> tuple[sympy.Expr, sympy.Expr] | None:
        """p and q, if the node is p·n + q."""
        value = self.expression(node)
        constant, rest = value.as_coeff_Add()
        if rest == self.index:
            return sympy.S.One, constant
        slope = value.diff(self.index)
        return (
            None if slope.has(self.index) else (slope, value.xreplace({self.index: sympy.S.Zero}))
        )

    def _product(self, left: Side, right: Side, at: int) -> Side | None:
        """``None`` for one of two waves."""
        afford(0, (len(left) * len(right)) ** 2 * _TERM_WORK // 10, "text: a product")
        total: Side = {}
        for x, c in left.items():
            for y, d in right.items():
                if CONSTANT in (x, y):
                    key = y if x == CONSTANT else x
                elif isinstance(x, SequenceTerm) and isinstance(y, SequenceTerm):
                    self.refuse(at, "a product of two terms is not linear")
                elif isinstance(x, SequenceTerm) or isinstance(y, SequenceTerm):
                    self.refuse(at, f"a coefficient depends on {self.index}, and must be constant")
                elif x.wave and y.wave:
                    return None
                else:
                    nodes = tuple((False, z.sequence) for z in (x, y) if z.sequence)
                    key = Drive(
                        x.base * y.base, x.wave or y.wave, ("mul", at, nodes) if nodes else None
                    )
                total[key] = total.get(key, 0) + c * d
        return added({}, 1, total)

    def _reciprocal(self, node: Node) -> Side | None:
        side = self.side(node)
        if not side:
            self.refuse(node[1], "this divides by 0")
        (key, c), *others = side.items()
        if others or isinstance(key, SequenceTerm) or key.wave or key.sequence:
            return None
        return {Drive(1 / key.base): self._inverse(c, node[1])}

    def _wave(self, is_sine: bool, angle: sympy.Expr, phase: sympy.Expr) -> Side:
        even, odd = sympy.cos(phase), -sympy.sin(phase)
        even, odd = (-odd, even) if is_sine else (even, odd)
        cosine, sine = sympy.cos(angle), sympy.sin(angle)
        if sine == 0:
            return added({}, even, {Drive(cosine): sympy.S.One})
        cosines, sines = (Drive(wave=Wave(kind, angle)) for kind in (False, True))
        return added({}, 1, {cosines: even, sines: odd * sine})

    def _exponential(self, base: sympy.Expr, exponent: Node) -> Side | None:
        if base == 0 or (line := self.line(exponent)) is None:
            return None
        ratio, factor = (bounded_power(base, part, "text") for part in line)
        return {Drive(ratio): factor}

    def _sum(self, letter: str, low: sympy.Expr, high: sympy.Expr, body: Node) -> Side | None:
        if not (low.is_Integer and high.is_Integer):
            return None
        afford(0, max(0, int(high - low)) * _TERM_WORK * 10, "text: a sum")
        total: Side = {}
        outside = self.values
        for value in range(low, high + 1):
            self.values = {**outside, letter: sympy.Integer(value)}
            total = added(total, 1, self.side(body))
        self.values = outside
        return total

    def _split(self, node: Node) -> Side | None:
        """``None`` for a node that can't be taken apart."""
        total: Side | None
        match node:
            case ("add", _, operands):
                total = {}
                for is_negated, operand in operands:
                    total = added(total, (-1) ** is_negated, self.side(operand))
                return total
            case ("mul", _, operands):
                total = {CONSTANT: sympy.S.One}
                for divides, operand in operands:
                    factor = self._reciprocal(operand) if divides else self.side(operand)
                    if (
                        factor is None
                        or (total := self._product(total, factor, operand[1])) is None
                    ):
                        return None
                return total
            case ("call", at, name, arguments) if name in self.names:
                if len(arguments) != 1 or self.has_term(arguments[0]):
                    self.refuse(at, f"{name} takes one index; for a product, write {name}*(...)")
                return {SequenceTerm(name, self.expression(arguments[0])): sympy.S.One}
            case ("sum", _, letter, low, high, body) if self.has_term(body):
                return self._sum(letter, self.expression(low), self.expression(high), body)
            case _ if self.has_term(node):
                return None
            case ("pow", _, base, exponent) if not self.has_index(base):
                return self._exponential(self.expression(base), exponent)
            case ("pow", at, base, ("number", _, times, 1)) if times <= 32:
                return self._split(("mul", at, ((False, base),) * times))
            case ("call", _, "exp", (exponent,)):
                return self._exponential(sympy.E, exponent)
            case ("call", _, "sin" | "cos" as name, (angle,)) if line := self.line(angle):
                return self._wave(name == "sin", *line)
        return None

    def side(self, node: Node) -> Side:
        has_term = self.has_term(node)
        if not has_term and not self.has_index(node):
            return added({}, 1, {CONSTANT: self.expression(node)})
        if not all(map(self._is_plain, descendants(node))):
            if (parts := self._split(node)) is not None:
                return parts
            if has_term:
                self.refuse(node[1], "the equation must be linear, with constant coefficients")
        return {Drive(sequence=node): sympy.S.One}
