"""The steps of a solution, in a textbook's order: a sentence and its formulas for each."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import TypeAlias

import sympy  # type: ignore[import-untyped, unused-ignore]

from .._symbolic.tidying import polynomial
from .._symbolic.writing import Notation
from .answer import Answer, Constants, combination
from .echelon import ONE, Echelon, Form, add_to
from .working import Block, Family

Step: TypeAlias = tuple[str, list[str]]

#: Roots of a polynomial up to this degree are shown as decimals too.
_MAX_APPROXIMATED_DEGREE = 10


class StepWriter:
    """``results`` has the final formula of each sequence, and the index from which it holds."""

    def __init__(
        self, answer: Answer, results: Mapping[str, tuple[sympy.Expr, int]], notation: Notation
    ) -> None:
        self.answer, self.results, self.write = answer, results, notation
        self.working, self.problem, self.field = answer.working, answer.problem, answer.field
        self.names, self.n = self.problem.names, self.problem.index
        self.x = sympy.Symbol(answer.letter("xtz"))
        self.is_system = len(self.names) > 1
        self.own = [block for block in self.working.blocks if not block.is_particular]
        self.forced = [block for block in self.working.blocks if block.is_particular]
        self.order = len(self.working.characteristic) - 1
        self.is_general = not self.is_system and len(answer.constants) == self.order
        # Constants that the answer keeps, but has renumbered, need letters of their own here.
        fresh = answer.symbols("DEG" if answer.constants and not self.is_general else "CKM")
        self.constants = {name: self._named(self.own, fresh) for name in self.names}

    def _named(self, blocks: Iterable[Block], fresh: Iterator[sympy.Symbol]) -> Constants:
        return {block.places.start: list(islice(fresh, len(block.places))) for block in blocks}

    def _weights(
        self, name: str, blocks: list[Block], constants: Constants
    ) -> dict[int, sympy.Expr]:
        """The unknowns of the working, in the textbook's constants."""
        weights = (w for b in blocks for w in b.family.roots.weights(constants[b.places.start]))
        unknowns = (self.working.unknown(name, place) for b in blocks for place in b.places)
        return dict(zip(unknowns, weights, strict=True))

    def _sequence(
        self, name: str, blocks: list[Block], constants: Constants, part: str = ""
    ) -> str:
        formula = self.write.formula(combination(blocks, constants, self.n), self.n)
        return f"{self.write.term(name, self.n, part)} = {formula}"

    def _found(self, name: str, blocks: list[Block]) -> Constants:
        return {block.places.start: self.answer.constants_of(name, block) for block in blocks}

    def _values(self, name: str, blocks: list[Block], constants: Constants) -> Iterator[str]:
        for place, values in self._found(name, blocks).items():
            for symbol, value in zip(constants[place], values, strict=True):
                yield f"{self.write.plain(symbol)} = {self.write.number(value)}"

    def _linear(self, form: Form, weights: Mapping[int, sympy.Expr]) -> str:
        """A linear form, with one term for each constant."""
        total = self.answer.written({i: a for i, a in form.items() if i != ONE}, weights)
        symbols = {s for weight in weights.values() for s in weight.free_symbols}
        symbols -= sympy.Tuple(*self.field.variables).free_symbols
        terms = []
        for symbol in sorted(symbols, key=lambda s: (len(s.name), s.name)):
            factor = total.diff(symbol)
            factor = factor if self.field.variables else factor.expand()
            terms.append(self.write.times(factor, self.write.plain(symbol)))
        return self.write.sum([*terms, self._constant(form.get(ONE, self.field.zero))])

    def _constant(self, value: object) -> str:
        return self.write.number(self.field.factored(value))

    def _polynomial(self, coefficients: list[object], powers: Iterable[str]) -> str:
        """From the highest degree down, though both are given from the lowest up."""
        pairs = list(zip(map(self.field.factored, coefficients), powers, strict=False))
        return self.write.sum(self.write.times(c, power) for c, power in reversed(pairs))

    def _powers(self) -> list[str]:
        return [self.write.plain(self.x**i) for i in range(self.order + 1)]

    def _characteristic(self) -> Iterator[Step]:
        listed, write = self.working.characteristic, self.write
        if self.is_system:
            listed = [c / listed[-1] for c in listed]
            top = self.order
        else:
            top = self.problem.rules[0].lowest + self.order
        if self.is_system or self.forced:
            indices = [self.n + top - self.order + i for i in range(self.order + 1)]
            sides = ([write.term(name, i) for i in indices] for name in self.names)
            rules = [f"{self._polynomial(listed, terms)} = 0" for terms in sides]
            if self.is_system:
                less = " Without the added terms, each" if self.forced else " Each"
                yield f"Eliminate all sequences but one.{less} obeys the same rule.", rules
            else:
                yield "Solve the homogeneous equation first.", rules
        formulas = [f"{self._polynomial(listed, self._powers())} = 0"]
        own = [family for family in self.working.families if family.own]
        if len(own) > 1 or own[0].own > 1:
            factors = ((self._polynomial(f.roots.factor, self._powers()), f.own) for f in own)
            formulas.append(f"{write.product(factors)} = 0")
        yield "The characteristic equation is", formulas
        title = "Its roots are" if len(own) > 1 or own[0].roots.degree > 1 else "Its root is"
        yield title, [line for family in own for line in self._roots(family)]
        yield from self._polar_forms(own)

    def _roots(self, family: Family) -> list[str]:
        roots, write, x = family.roots, self.write, self.write.plain(self.x)
        if roots.degree == 1:
            lines = [f"{x} = {write.number(roots.root)}"]
        elif roots.degree == 2:
            centre, spread, _, angle = roots.pair
            spread *= 1 if angle is None else sympy.I
            lines = [f"{x} = {write.number(centre + side)}" for side in (spread, -spread)]
        elif self.field.variables or roots.degree > _MAX_APPROXIMATED_DEGREE:
            each = write.words(f"the {roots.degree} roots of ")
            lines = [each + self._polynomial(roots.factor, self._powers())]
        else:
            listed = [self.field.expression(c) for c in roots.factor]
            found = sympy.Poly(polynomial(listed, self.x), self.x).nroots(30, maxsteps=1000)
            lines = [f"{x} {write.about} {write.plain(root.evalf(6))}" for root in found]
        repeated = write.words(f", with multiplicity {family.own}") * (family.own > 1)
        return [line + repeated for line in lines]

    def _polar_forms(self, families: list[Family]) -> Iterator[Step]:
        pairs = (family.roots.pair for family in families if family.roots.degree == 2)
        modulus, angle = self.write.words("modulus "), self.write.words(", angle ")
        lines = [
            f"{modulus}{self.write.number(pair.modulus)}{angle}{self.write.plain(pair.angle)}"
            for pair in pairs
            if pair.angle is not None
        ]
        if lines:
            yield "A pair of complex roots gives a cosine and a sine. In polar form it has", lines

    def _homogeneous(self) -> Step:
        part = "h" if self.forced else ""
        lines = [self._sequence(name, self.own, self.constants[name], part) for name in self.names]
        title = f"The {'homogeneous' if self.forced else 'general'} solution is"
        if any(len(block.places) > 2 for block in self.own):
            title = f"The roots of a factor of degree 3 or more are summed as one term. {title}"
        if any(block.power for block in self.own):
            title = f"A root of multiplicity m takes a polynomial of degree m - 1. {title}"
        return title, lines

    def _comparison(self, trial: Constants) -> list[str]:
        """What the rule asks of each sequence on its right side."""
        working, [rule], [name] = self.working, self.problem.rules, self.names
        places = [i for b in working.blocks if b.power < b.family.forced for i in b.places]
        first, equations = working.regular - rule.lowest, Echelon(self.field.one)
        indices = range(first, first + len(places))
        for n, form in zip(indices, working.residues(rule, indices), strict=True):
            add_to(form, -self.field.one, {working.width + i: working.basis(n)[i] for i in places})
            equations.require_zero(form)
        weights, lines = self._weights(name, self.forced, trial), []
        for form in (equations.solved[working.width + i] for i in reversed(places)):
            right = self._constant(-form.pop(ONE, self.field.zero))
            lines.append(f"{self._linear(form, weights)} = {right}")
        return lines

    def _particular(self) -> Iterator[Step]:
        fresh = self.answer.symbols("ABH")
        trials = {name: self._named(self.forced, fresh) for name in self.names}
        title = "For a particular solution, try the form of the right side"
        if any(block.family.own for block in self.forced):
            title += ". It resonates with a root, so multiply that part by the index, once for "
            title += "each time that the root occurs"
        yield f"{title}.", [self._sequence(a, self.forced, trials[a], "p") for a in self.names]
        if not self.is_system:
            comparison = self._comparison(trials[self.names[0]])
            yield "Put it into the rule, and compare coefficients.", comparison
        values = [line for a in self.names for line in self._values(a, self.forced, trials[a])]
        found = [
            self._sequence(a, self.forced, self._found(a, self.forced), "p") for a in self.names
        ]
        yield "The rules then give" if self.is_system else "That gives", values + found
        if self.own and not self.is_general:
            constants = {
                a: {**self.constants[a], **self._found(a, self.forced)} for a in self.names
            }
            lines = [self._sequence(a, self.working.blocks, constants[a]) for a in self.names]
            yield "The general solution is the sum of the two.", lines

    def _equation(self, label: str, form: Form, value: str) -> str:
        """``form`` is in the weights, of which the particular ones are known."""
        weights: dict[int, sympy.Expr] = {}
        for name in self.names:
            weights |= self._weights(name, self.own, self.constants[name])
        left = {i: a for i, a in form.items() if i in weights}
        known = self.working.equations.reduced({i: a for i, a in form.items() if i not in weights})
        add_to(left, self.field.one, known)
        return f"{label} = {self._linear(left, weights)} = {value}"

    def _fitting(self) -> Iterator[Step]:
        working, write, title = self.working, self.write, "So the constants are"
        if not self.is_system and working.regular == self.problem.start:
            lines = []
            for given in self.problem.givens:
                terms = (write.times(c, write.term(*key)) for key, c in given.coefficients.items())
                form, value = working.left_side(given), write.number(given.value)
                lines.append(self._equation(write.sum(terms), form, value))
            yield "The given values are equations for the constants.", lines
        elif not self.answer.constants:
            lines = []
            for name in self.names:
                for n in range(working.regular, working.regular + self.order):
                    value = write.number(self.answer.value(name, n))
                    lines.append(self._equation(write.term(name, n), working.term(name, n), value))
            yield "The rules and the given values yield equations for the constants.", lines
        else:
            title = "Putting this back into the equations leaves"
        yield (
            title,
            [line for a in self.names for line in self._values(a, self.own, self.constants[a])],
        )

    def __iter__(self) -> Iterator[Step]:
        if self.own:
            yield from self._characteristic()
            yield self._homogeneous()
        if self.forced:
            yield from self._particular()
        if self.own and not self.is_general:
            yield from self._fitting()
        lines, write = [], self.write
        for name, (expression, start) in self.results.items():
            forms = (write.formula(e, self.n) for e in (self.answer.formula(name), expression))
            holds = write.range(self.n, start, self.answer.conditions)
            lines.append(" = ".join([write.term(name, self.n), *dict.fromkeys(forms)]) + holds)
        yield "The solution is", lines
