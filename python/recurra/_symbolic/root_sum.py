"""A ``RootSum`` that evaluates quickly and exactly once it holds no other symbol.

SymPy's own expands the sum in as many variables as there are roots, which takes minutes from
degree 6 or so, and its floats have no guard digits. A pickled expression names this class.
"""

from fractions import Fraction
from functools import lru_cache
from typing import Any, ClassVar

import sympy  # type: ignore[import-untyped, unused-ignore]

from .field import Element, Field, Number, cleared, combined


def _inverse(polynomial: tuple[int, ...], a: tuple[Number, ...]) -> tuple[list[int], int]:
    return Field(polynomial).inverse(a)


_cached_inverse = lru_cache(maxsize=16)(_inverse)


def _value(formula: sympy.Expr, root: sympy.Symbol, field: Field) -> tuple[Element, int]:
    """A rational function at a root, as numerators and their denominator. Else ``ValueError``."""
    if formula == root:
        return field.reduce([0, 1]), 1
    if formula.is_Rational:
        return [int(formula.p)], int(formula.q)
    if formula.is_Pow and formula.exp.is_Integer:
        above, below = _value(formula.base, root, field)
        exponent = abs(int(formula.exp))
        if formula.exp < 0:
            inverse, divisor = _cached_inverse(tuple(field.polynomial), tuple(above))
            above, below = [below * a for a in inverse], divisor
        return field.power(above, exponent), below**exponent
    if not (formula.is_Add or formula.is_Mul):
        raise ValueError("not a rational function")
    (above, below), *others = (_value(operand, root, field) for operand in formula.args)
    for a, divisor in others:
        above = field.mul(above, a) if formula.is_Mul else combined(divisor, above, below, a)
        below *= divisor
    return above, below


class RootSum(sympy.RootSum):  # type: ignore[misc]
    """The sum of ``function`` over the roots of the square-free ``polynomial`` in ``root``."""

    __slots__ = ()
    # SymPy sets this on each subclass.
    default_assumptions: ClassVar[Any]

    def __new__(cls, polynomial: sympy.Expr, function: sympy.Lambda, root: sympy.Symbol) -> Any:
        poly = sympy.PurePoly(polynomial, root)
        if not function.free_symbols and (poly.domain.is_ZZ or poly.domain.is_QQ):
            rationals = [Fraction(int(a.p), int(a.q)) for a in reversed(poly.all_coeffs())]
            field = Field(cleared(rationals)[0])
            try:
                above, below = _value(function.expr, function.variables[0], field)
            except (ValueError, ZeroDivisionError):
                pass
            else:
                return sympy.Rational(Fraction(field.traces(above, 1)[0], below))
        # SymPy's only way to a RootSum without that expansion is private.
        return cls._new(poly, function)

    def doit(self, **hints: Any) -> Any:
        """Radicals for degrees 3 and 4 are unreadable, so they take ``roots=True``."""
        return super().doit(**hints) if hints.get("roots") else self

    def _eval_nseries(self, x: sympy.Symbol, n: int, logx: Any, cdir: int = 0) -> Any:
        """Term by term, which gives the series of an exponential generating function."""
        if x in self.poly.free_symbols:
            return super()._eval_nseries(x, n, logx, cdir)
        series = self.fun.expr.series(x, 0, n)
        powers = sympy.collect(series.removeO(), x, evaluate=False).items()
        sums = (
            power * self.func(self.expr, sympy.Lambda(self.fun.variables, c), self.poly.gen)
            for power, c in powers
        )
        return sympy.Add(*sums, series.getO() or 0)

    def _eval_evalf(self, prec: int) -> Any:
        if self.free_symbols:
            return self
        # ``evalf(subs=…)`` turns an integer index into a float.
        floats = self.fun.atoms(sympy.Float)
        exact = self.func(
            self.expr, self.fun.xreplace({x: sympy.Rational(x) for x in floats}), self.poly.gen
        )
        if exact.is_Rational:
            return exact._eval_evalf(prec)
        roots = self.poly.nroots(n=prec + 30, maxsteps=1000)
        return sympy.Add(*map(self.fun, roots)).evalf(prec // 3 + 1)
