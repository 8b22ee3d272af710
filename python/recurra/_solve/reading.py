"""From a text to a ``Problem``: which names are unknown, and which clauses are rules."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import sympy  # type: ignore[import-untyped, unused-ignore]

from .._errors import InvalidInput
from .._native import Recurrence, syntax_tree, to_decimal
from .problem import Forcing, Given, Problem, Rule
from .sides import CONSTANT, FUNCTIONS, Drive, Node, SequenceTerm, Side, Sides, added, descendants

_BUILT_IN = {*FUNCTIONS, "binomial", "factorial", "floor", "ceiling", "round", "mod"}
_BUILT_IN |= {"gcd", "lcm", "min", "max"}

#: These are unknown only where a clause starts with them.
_NAMED = {"F", "L", "Fibonacci", "Lucas", "Pell"}


class _NoRule(InvalidInput):
    """The text may still be a formula or a generating function."""


@dataclass
class _Draft:
    """A rule as left side less right side, with the bounds of its index if the text has them."""

    side: Side
    at: int
    first: int | None = None
    last: int | None = None


def _calls(clause: Node) -> list[Node]:
    nodes = (node for side in clause[2] for node in descendants(side))
    return [node for node in nodes if node[0] == "call" and node[2] not in _BUILT_IN]


def _letters(call: Node) -> list[str]:
    return [node[2] for node in descendants(call) if node[0] == "name"]


class _Reader:
    def __init__(self, text: str) -> None:
        self.text, self.clauses = text, syntax_tree(text)
        calls = list(map(_calls, self.clauses))
        known = _NAMED - {clause[0][2] for clause in calls if clause}
        unknown = [call for clause in calls for call in clause if call[2] not in known]
        letters = Counter(letter for call in unknown for letter in _letters(call))
        if not letters:
            raise _NoRule("text: there is no rule, such as a(n) = 2a(n-1) + 1", "text")
        index = letters.most_common(1)[0][0]
        #: The place where each sequence first has the index.
        self.places: dict[str, int] = {}
        for call in (call for call in unknown if index in _letters(call)):
            self.places.setdefault(call[2], call[1])
        self.known = known | _BUILT_IN
        self.sides = Sides(text, list(self.places), sympy.Symbol(index, integer=True))
        self.drafts: list[_Draft] = []
        self.givens: list[Given] = []

    def _with_symbols(self, node: Node, defined: Node | None) -> Node:
        """The grammar reads P0 as P(0). It is a symbol if P has no rule, and in x(0) = x0."""
        match node:
            case ("call", at, name, (("number", _, k, 1),)) if name not in self.known:
                is_call = self.text[at + len(name) :][:1] in ("(", "[")
                is_own = defined is not None and (defined[2], defined[3][0][2:]) == (name, (k, 1))
                if not is_call and (name not in self.places or is_own):
                    return ("name", at, f"{name}{to_decimal(k)}")
        match node:
            case ("call", at, name, _) if name not in self.known and name not in self.places:
                self.sides.refuse(at, f"{name} has no rule; for a product, write {name}*(...)")
            case ("add" | "mul" as kind, at, operands):
                return (kind, at, tuple((f, self._with_symbols(x, defined)) for f, x in operands))
            case ("pow", at, *parts):
                digits = re.match(r"([^\W\d_]+)(\d+)\s*(\^|\*\*)", self.text[parts[0][1] :][:40])
                if digits and self.sides.has_index(parts[1]):
                    letter, base, _ = digits.groups()
                    self.sides.refuse(at, f"write {letter}*{base}^… or {letter}_{base}^…")
                return ("pow", at, *(self._with_symbols(part, defined) for part in parts))
        return node

    def _read_equations(self, at: int, nodes: tuple[Node, ...]) -> None:
        defined = nodes[0] if nodes[0][0] == "call" and nodes[0][3] else None
        nodes = tuple(self._with_symbols(x, defined if i else None) for i, x in enumerate(nodes))
        # In a(0) = a(1) = 1, each term is equal to the last side.
        *others, last = map(self.sides.side, nodes)
        for side in (added(other, -1, last) for other in others):
            terms = {key: c for key, c in side.items() if isinstance(key, SequenceTerm)}
            if not terms:
                self.sides.refuse(at, "this equation has no term of a sequence")
            if any(term.index.has(self.sides.index) for term in terms):
                self.drafts.append(_Draft(side, at))
            elif side.keys() - terms.keys() - {CONSTANT}:
                self.sides.refuse(at, f"a value must not depend on {self.sides.index}")
            elif any(term.index.is_number and not term.index.is_Integer for term in terms):
                self.sides.refuse(at, "an index must be an integer")
            else:
                value = -side.get(CONSTANT, sympy.S.Zero)
                self.givens.append(Given({(a, n): c for (a, n), c in terms.items()}, value, at))

    def _read_range(self, at: int, nodes: tuple[Node, ...], signs: tuple[str, ...]) -> _Draft:
        bounds, n = _Draft({}, at), self.sides.index
        for (left, right), sign in zip(
            pairwise(map(self.sides.expression, nodes)), signs, strict=True
        ):
            low, high = (left, right) if "<" in sign else (right, left)
            gap = int("=" not in sign)
            if sign in ("<", "<=", ">", ">=") and high == n and low.is_Integer:
                bounds.first = int(low) + gap
            elif sign in ("<", "<=", ">", ">=") and low == n and not high.has(n):
                bounds.last = int(high) - gap if high.is_Integer else None
            else:
                self.sides.refuse(at, f"a range must have the form {n} >= 2, or 0 < {n} < 10")
        return bounds

    def _read_clauses(self) -> None:
        sides, rest, ranges = self.sides, [], []
        for clause in self.clauses:
            at, _, nodes, signs, _ = clause
            if signs == ("=",) and nodes[0][0] == "name" and not any(map(sides.has_index, nodes)):
                if nodes[0][2] in sides.values:
                    sides.refuse(at, f"{nodes[0][2]} has a value already")
                sides.values[nodes[0][2]] = sides.expression(nodes[1])
            else:
                rest.append(clause)
        sides.values = {name: self._resolved(value) for name, value in sides.values.items()}
        for at, lead, nodes, signs, modulus in rest:
            if modulus is not None or lead not in ("", "if"):
                sides.refuse(at, "solve takes rules, values such as a(0) = 1, and ranges")
            elif set(signs) == {"="}:
                self._read_equations(at, nodes)
            elif any(map(sides.has_term, nodes)) or not (signs or lead):
                sides.refuse(at, "this part has no =, so it is neither a rule nor a value")
            # What is said of other symbols, as in 0 < p < 1, can't make a formula wrong.
            elif signs and any(map(sides.has_index, nodes)):
                ranges.append((len(self.drafts), self._read_range(at, nodes, signs)))
        # Ranges in several places belong to the rules before them, and one range to all rules.
        ends = sorted({end for end, _ in ranges})
        for end, bounds in ranges:
            begin = max((other for other in ends if other < end), default=0)
            for draft in self.drafts[begin:end] if end and len(ends) > 1 else self.drafts:
                firsts = [n for n in (draft.first, bounds.first) if n is not None]
                lasts = [n for n in (draft.last, bounds.last) if n is not None]
                draft.first, draft.last = max(firsts, default=None), min(lasts, default=None)

    def _resolved(self, value: sympy.Expr) -> sympy.Expr:
        """A letter's value, with those of the letters that the text defines after it."""
        later = {sympy.Symbol(name): other for name, other in self.sides.values.items()}
        value = value.xreplace(later)
        if value.free_symbols & later.keys() or value.has(sympy.zoo, sympy.nan):
            self.sides.refuse(0, "give each letter its value before another one's uses it")
        return value

    def _shifts(self, draft: _Draft) -> dict[tuple[str, int], sympy.Expr]:
        n, shifts = self.sides.index, {}
        for term, c in draft.side.items():
            if isinstance(term, SequenceTerm):
                if not (shift := term.index - n).is_Integer:
                    cause = f"an index in a rule must be {n} plus an integer, not {term.index}"
                    self.sides.refuse(draft.at, cause)
                shifts[term.name, int(shift)] = c
        return shifts

    def _forcing(self, drive: Drive, factor: sympy.Expr, first: int) -> Forcing:
        sequence = Recurrence((1,), (1,), first)
        if drive.sequence is not None:
            sequence = self.sides.sequence(drive.sequence, first).minimal()
        return Forcing(factor, drive.base, drive.wave, sequence)

    def problem(self) -> Problem:
        self._read_clauses()
        names, refuse = self.sides.names, self.sides.refuse
        if len(self.drafts) > len(names):
            refuse(self.drafts[-1].at, "there are more rules than sequences")
        if len(self.drafts) < len(names):
            name = names[-1]
            refuse(self.places[name], f"{name} has no rule; for a product, write {name}*(...)")
        shifts = list(map(self._shifts, self.drafts))
        spans = [sorted(shift for _, shift in row) for row in shifts]
        given = [(int(n), g.at) for g in self.givens for _, n in g.coefficients if n.is_Integer]
        pairs = list(zip(self.drafts, spans, strict=True))
        firsts = [draft.first + span[0] for draft, span in pairs if draft.first is not None]
        start = min([*firsts, *(n for n, _ in given)], default=0)
        rules, fixed = [], {key for given in self.givens for key in given.coefficients}
        for (draft, span), coefficients in zip(pairs, shifts, strict=True):
            first = start - span[0] if draft.first is None else draft.first
            # In a system, b(n) = 2a(n) starts with the other rules if a(0) and b(0) are given.
            is_fixed = all((name, start) in fixed for name, _ in coefficients)
            first += len(names) > 1 and draft.first is None and span[0] == span[-1] and is_fixed
            if draft.last is not None and given and max(given)[0] > draft.last + span[-1]:
                refuse(max(given)[1], "this value lies beyond the range of the rule")
            drives = ((key, c) for key, c in draft.side.items() if isinstance(key, Drive))
            forcing = [self._forcing(drive, -c, first) for drive, c in drives]
            rules.append(Rule(coefficients, forcing, first, draft.at))
        return Problem(names, self.sides.index, rules, self.givens, start, self.text)


def read(text: str) -> Problem:
    """The equations of a text, or else those of the sequence that ``Recurrence.parse`` reads."""
    try:
        return _Reader(text).problem()
    except InvalidInput as refusal:
        try:
            r = Recurrence.parse(text)
        except InvalidInput as other:
            raise (other if isinstance(refusal, _NoRule) else refusal) from None
    r._require_no_modulus("a closed form")
    return Problem.of_recurrence(r, sympy.Symbol("n", integer=True))
