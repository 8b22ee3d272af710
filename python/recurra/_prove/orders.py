"""A bound on the order of an expression in each coordinate of a region.

The bound in one coordinate holds whatever the others are. So an expression that is 0 on the grid
which the bounds span is 0 on the whole region.
"""

from fractions import Fraction
from typing import NoReturn

from . import modes
from .arithmetic import initial_count
from .call import undecided
from .evaluation import Evaluator
from .expressions import (
    Add,
    Binomial,
    Determinant,
    Expression,
    Geometric,
    Power,
    Product,
    Sequence,
    Sum,
    Term,
)
from .linear import Linear
from .modes import PLAIN, BinomialSum, Mode, Modes, NamedRule, Root, degrees, exponents, union
from .regions import Region, Split, where

Roots = list[tuple[dict[Root, int], int]]
"""The roots of a recurrence, each a product of powers of unknowns, with their multiplicities."""


def roots_by_coordinate(
    evaluator: Evaluator, expression: Expression, region: Region
) -> dict[str, Roots]:
    """The roots of a recurrence that the expression follows in each coordinate. May ``Split``."""
    return {name: _Analysis(evaluator, region, name).roots(expression) for name in region.lengths}


def order(roots: Roots) -> int:
    return sum(multiplicity for _, multiplicity in roots)


class _Analysis:
    """Its variables are one coordinate and the letters of sums. Other coordinates are constants."""

    def __init__(self, evaluator: Evaluator, region: Region, coordinate: str) -> None:
        self.evaluator, self.arithmetic, self.call = evaluator, evaluator.arithmetic, evaluator.call
        self.region, self.coordinate = region, coordinate
        self.limits: dict[str, tuple[Linear, Linear]] = {}
        """Those of each sum around the part that is looked at, the outermost first."""

    def roots(self, expression: Expression) -> Roots:
        found = []
        for mode, degree in self._modes(expression).items():
            if mode.binomials:
                self._give_up("a binomial with no constant part must be summed over its bottom")
            root = modes.ratio(mode, self.coordinate)
            if any(e < 0 and not unknown.has_inverse for unknown, e in root.items()):
                self._give_up("it goes backwards through a sequence that has a first term")
            found.append((root, degree[self.coordinate] + 1))
        return found

    def _give_up(self, cause: str) -> NoReturn:
        """A coordinate with an end can still be taken value by value."""
        for name, length in self.region.lengths.items():
            if length is not None:
                raise Split(self.region.halves(name), length)
        raise undecided(cause)

    def _variable_part(self, form: Linear) -> Linear:
        variables = (self.coordinate, *self.limits)
        return Linear(0, {name: form[name] for name in variables})

    def _counterexample(self, form: Linear) -> dict[str, int] | None:
        """Coordinates and letters, within the limits of the sums, at which ``form`` is negative."""
        names = {name: Linear.of(name) for name in self.region.lengths}
        conditions = []
        for letter, (low, high) in self.limits.items():
            names[letter] = low.substitute(names) + Linear.of(letter)
            conditions.append(high - Linear.of(letter))
        space = Region(names, {**self.region.lengths, **dict.fromkeys(self.limits)})
        part = next(where(self.call, [space], [*conditions, -form - 1]), None)
        return None if part is None else part.point({})

    def _holds(self, form: Linear) -> bool:
        """Whether ``form`` is at least 0: everywhere, or else nowhere."""
        if not any(letter in self.limits for letter in form.terms):
            return self.region.holds(form)
        for answer, tested in [(True, form), (False, -form - 1)]:
            if self._counterexample(tested) is None:
                return answer
        self._give_up("the range of an inner sum is empty for only some values of the outer one")

    def _require(self, form: Linear, expression: Expression) -> None:
        """``expression`` has no value where ``form`` is negative: its error is raised there."""
        if (point := self._counterexample(form)) is not None:
            self._refuse_at(point, expression)

    def _refuse_at(self, point: dict[str, int], expression: Expression) -> NoReturn:
        letters = {letter: point[letter] for letter in self.limits}
        self.evaluator.value(expression, self.region.point(point) | letters)
        raise AssertionError("an expression has a value where it should have none")

    def _whole(self, form: Linear, expression: Expression) -> Linear:
        """A form of ``expression`` in the coordinates, if it is a whole number everywhere."""
        resolved = self.region.resolve(form)
        if resolved.denominator() > 1:
            for step in [None, *self.region.lengths]:
                point = {name: int(name == step) for name in self.region.lengths}
                if not self.limits and resolved.at(point).denominator > 1:
                    self._refuse_at(point, expression)
            self._give_up("an index or an exponent within a sum is not always a whole number")
        return resolved

    def _modes(self, expression: Expression) -> Modes:
        match expression:
            case Linear(constant=0, terms=terms) if not terms:
                return {}
            case Linear():
                return {PLAIN: degrees(self._variable_part(self.region.resolve(expression)), 1)}
            case Add(parts):
                return union(pair for part in parts for pair in self._modes(part).items())
            case Product(parts):
                result = {PLAIN: Linear()}
                for part in parts:
                    result = modes.product(self.call, result, self._modes(part))
                return result
            case Power(base, exponent):
                return modes.power(self.call, self._modes(base), exponent)
            case Term():
                return self._term(expression)
            case Geometric():
                return self._geometric(expression)
            case Determinant():
                return self._determinant(expression)
            case Binomial():
                return self._binomial(expression)
            case Sum():
                return self._sum(expression)
        assert not hasattr(expression, "base"), "a reciprocal was not multiplied away"
        return {PLAIN: Linear()}

    def _rule_roots(self, sequence: Sequence) -> list[Root]:
        """Those that the rule has once its last zeros are dropped. Equal rules share them."""
        rule = list(map(self.arithmetic.element, sequence.recurrence.coefficients))
        while rule and not rule[-1]:
            rule.pop()
        source = NamedRule(rule, sequence.name)
        return [
            Root("rule", source, i, self.arithmetic.is_unit(rule[-1])) for i in range(len(rule))
        ]

    def _zero_root(self) -> Root:
        return Root("base", self.arithmetic.element(0), 0, False)

    def _term(self, term: Term) -> Modes:
        sequence, index = term.sequence, self._whole(term.index, term)
        if not self.evaluator.runs_backwards(sequence):
            self._require(index - sequence.recurrence.offset, term)
        roots, index = self._rule_roots(sequence), self._variable_part(index)
        found = [(Mode(exponents(root, index)), Linear()) for root in roots]
        # Each initial value beyond those that the rule needs is one more root 0.
        if delay := initial_count(sequence) - len(roots):
            found.append((Mode(exponents(self._zero_root(), index)), degrees(index, delay - 1)))
        return union(found)

    def _geometric(self, power: Geometric) -> Modes:
        exponent, base = self._whole(power.exponent, power), self.evaluator.value(power.base, {})
        if not self.arithmetic.is_integral(base):
            self._require(Linear(-1), power)
        root = Root("base", base, 0, self.arithmetic.is_unit(base))
        if not root.has_inverse:
            self._require(exponent, power)
        if base == self.arithmetic.element(1):
            return {PLAIN: Linear()}
        return {Mode(exponents(root, self._variable_part(exponent))): Linear()}

    def _determinant(self, node: Determinant) -> Modes:
        """The determinant of a product is the product of the determinants, so it has one mode."""
        exponent, roots = self._whole(node.exponent, node), self._rule_roots(node.sequence)
        if not self.evaluator.has_inverse_matrix(node.sequence):
            self._require(exponent, node)
        if len(roots) < node.sequence.recurrence.order:
            roots = [self._zero_root()]
        step = self._variable_part(exponent)
        return {Mode(sum((exponents(root, step) for root in roots), Linear())): Linear()}

    def _binomial(self, binomial: Binomial) -> Modes:
        top, bottom = self._whole(binomial.top, binomial), self._whole(binomial.bottom, binomial)
        self._require(top, binomial)
        for part in (bottom, top - bottom):
            if not part.terms:
                degree = part.constant
                return {PLAIN: degrees(self._variable_part(top), degree)} if degree >= 0 else {}
        return {Mode(Linear(), ((top, bottom),)): Linear()}

    def _sum(self, node: Sum) -> Modes:
        letter, low, high = node.letter, *map(self.region.resolve, (node.low, node.high))
        count = high - low + 1
        if count == Linear() or not self._holds(count):
            return {}
        self.limits[letter] = low, high
        summands = self._modes(node.body)
        del self.limits[letter]
        found = []
        for mode, degree in summands.items():
            if any(top[letter] or bottom[letter] for top, bottom in mode.binomials):
                found += self._binomial_sum(mode, degree, letter, low, high)
                continue
            # The sum is the difference of one closed form at its two ends. That has the mode of
            # the summand, and one degree more if the mode is a polynomial in the letter.
            raised = degree if modes.ratio(mode, letter) else degree + Linear.of(letter)
            found += [self._at(mode, raised, letter, end) for end in (low, high)]
        return union(found)

    def _at(self, mode: Mode, degree: Linear, letter: str, form: Linear) -> tuple[Mode, Linear]:
        return modes.substitute(mode, degree, letter, self._variable_part(form))

    def _binomial_sum(
        self, mode: Mode, degree: Linear, letter: str, low: Linear, high: Linear
    ) -> list[tuple[Mode, Linear]]:
        """The sum over all the letter's values with a nonzero binomial, less those left out."""
        own = [pair for pair in mode.binomials if pair[0][letter] or pair[1][letter]]
        if len(own) > 1:
            self._give_up("a sum may have only one binomial that depends on its letter")
        mode = mode._replace(binomials=tuple(pair for pair in mode.binomials if pair != own[0]))
        top, bottom = own[0]
        # The binomial is 0 unless both of these are at least 0.
        falling, rising = sorted((bottom, top - bottom), key=lambda part: part[letter])
        up, down = rising[letter], -falling[letter]
        if up <= 0 or down <= 0:
            self._give_up("the binomial must be 0 for all but finitely many values of the letter")

        def at(form: Linear, value: Linear) -> Linear:
            return form.substitute({letter: value})

        shift = at(rising, Linear()) * Fraction(1, up)
        if any(shift[outer].denominator > 1 for outer in self.limits):
            self._give_up("where the binomial starts depends on a remainder of an outer letter")
        first = -self.region.floor(shift)
        size = at(top, first)
        if not self._holds(size):
            return []
        found = self._whole_binomial_sum(mode, degree, letter, first, size, up, down)
        for beyond, leaving, staying in [(low - 1, rising, falling), (high + 1, falling, rising)]:
            if not self._holds(left_out := at(leaving, beyond)):
                continue
            # A constant number of binomials is left out, and each is a polynomial in its top.
            if left_out.terms or (size.terms and not self._holds(at(staying, beyond))):
                self._give_up("a sum with a binomial must run over all but a few of its values")
            end, end_degree = self._at(mode, degree, letter, beyond)
            extra = degrees(self._variable_part(at(top, beyond)), left_out.constant)
            found.append((end, end_degree + extra))
        return found

    def _whole_binomial_sum(
        self,
        mode: Mode,
        degree: Linear,
        letter: str,
        first: Linear,
        size: Linear,
        up: int,
        down: int,
    ) -> list[tuple[Mode, Linear]]:
        """As a sequence in ``size``, the sum of q^k times the binomial has a generating function
        with the denominator (1 − x)^up − q·x^down, where q is the ratio of the mode."""
        ratio, size = modes.ratio(mode, letter), self._variable_part(size)
        start, start_degree = self._at(mode, degree, letter, first)
        shared = start.exponents
        for root, e in ratio.items():
            if e < 0 and (up, down) == (1, 1):
                # With q = a/b, the root 1 + q is (a + b)/b, and the mode has a power of b to spare.
                shared += exponents(root, size * e)
            elif e < 0 and not root.has_inverse:
                self._give_up("it goes backwards through a sequence that has a first term")
        # Each factor k in the summand repeats the denominator. Counted from `first`, k has one
        # degree to give, so a variable needs no more than the larger of its two shares.
        own = degree - Linear.of(letter) * degree[letter]
        repeated = own + degrees(size, degree[letter])
        total = union([(PLAIN, start_degree), (PLAIN, repeated)])[PLAIN]
        source = BinomialSum(frozenset(ratio.items()), up, down)
        roots = (Root("binomial", source, i, False) for i in range(max(up, down)))
        self.call.spend(max(up, down) * modes.MODE_WORK)
        return [(mode._replace(exponents=shared + exponents(root, size)), total) for root in roots]
