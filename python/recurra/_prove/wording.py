"""The lines of a proof."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .._display.tables import cell
from .arithmetic import Numbers
from .equalities import Grid
from .expressions import Relation
from .inequalities import Search
from .linear import Floor, Linear, number_text
from .modes import NamedRule, Root
from .orders import Roots, order
from .ranges import Range
from .regions import Region

MOST_LISTED = 8
"""The most roots, and the most values, that a line lists."""

_MOST_REGIONS = 3
_MOST_ROOTS_OF_A_RULE = 4

_SIGNS = {1: "positive", -1: "negative", 0: "0"}

_CAUSES = {
    "polynomial": "the sign is that of a polynomial, whose real roots were all located",
    "positive_rule": "the rule has no negative coefficient, and so keeps the sign of its terms",
    "growing_rule": "by induction, each term is at least a fixed multiple of the one before",
    "ruling_root": "the root {root} outweighs all the others",
    "heaviest_root": "the root {root} has a coefficient that outweighs those of its size",
    "square": "the terms are a constant times squares",
}


def listed(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def _signed_sum(terms: Iterable[tuple[str, str]]) -> str:
    """The sum of each coefficient, as text, times its factor."""
    parts = []
    for coefficient, factor in terms:
        is_compound = " " in coefficient or (bool(factor) and "/" in coefficient)
        sign, size = ("-", coefficient[1:]) if coefficient[0] == "-" else ("+", coefficient)
        sign, size = ("+", f"({coefficient})") if is_compound else (sign, size)
        if size != "0":
            joint = "" if size.isdigit() or not factor else " "
            parts += [sign, factor if factor and size == "1" else f"{size}{joint}{factor}"]
    return "-" * (parts[0] == "-") + " ".join(parts[1:]) if parts else "0"


def form_text(form: Linear) -> str:
    def factor(key: Any) -> str:
        return f"floor({form_text(key.form)})" if isinstance(key, Floor) else str(key)

    terms = [(number_text(c), factor(key)) for key, c in form.terms.items()]
    return _signed_sum([*terms, (number_text(form.constant), "")])


def modulo_text(relation: Relation) -> str:
    return "" if relation.modulus is None else f" modulo {cell(relation.modulus)}"


def range_text(indices: Range) -> str:
    """Such as `` for n >= 1 and k >= 0``."""
    parts = [
        f"{form_text(c.left)} {c.sign} {form_text(c.right)}"
        + ("" if c.modulus is None else f" (mod {cell(c.modulus)})")
        for c in indices.conditions
    ]
    named = {name for c in indices.conditions for name in c.left.letters() | c.right.letters()}
    parts += [f"every integer {name}" for name in indices.indices if name not in named]
    return f" for {listed(parts)}" if parts else ""


class _Coordinates:
    """Names for a region's coordinates. One that only counts an index on takes its name."""

    def __init__(self, region: Region, spare: list[str]) -> None:
        self.region = region
        forms = region.indices
        self.is_plain = all(form.terms in ({}, {name: 1}) for name, form in forms.items())
        chosen = region.lengths if self.is_plain else spare
        self.names = dict(zip(region.lengths, chosen, strict=False))
        self.starts = {name: forms[name].constant * self.is_plain for name in region.lengths}

    def value(self, name: str, t: int) -> str:
        return cell(self.starts[name] + t)

    def span(self, name: str, start: int, stop: int | None) -> str:
        letter, first = self.names[name], self.value(name, start)
        if stop is None:
            return f"{letter} >= {first}"
        if stop == start + 1:
            return f"{letter} = {first}"
        return f"{first} <= {letter} <= {self.value(name, stop - 1)}"

    def heading(self) -> str:
        renamed = {name: Linear.of(letter) for name, letter in self.names.items()}
        parts = [
            f"{name} = {form_text(form.substitute(renamed))}"
            for name, form in self.region.indices.items()
            if not (self.is_plain and form.terms)
        ]
        parts += [self.span(name, 0, length) for name, length in self.region.lengths.items()]
        return f"Where {listed(parts)}:"


class Writer:
    """Words the argument for one relation."""

    def __init__(self, arithmetic: Numbers, relation: Relation) -> None:
        self.arithmetic, self.relation = arithmetic, relation
        unused = [c for c in "stuvwxyzabcdefghijklmnopq" if c not in arithmetic.call.text]
        self._spare = unused + [f"t{i}" for i in range(60)]
        self._root_names: dict[NamedRule, list[str]] = {}

    def _by_region(self, parts: list[tuple[_Coordinates, list[str]]], count: int) -> Iterator[str]:
        for coordinates, lines in parts:
            if count > 1 or not coordinates.is_plain:
                yield coordinates.heading()
                lines = [f"  {line}" for line in lines]
            yield from lines
        if count > len(parts):
            yield f"The rest of the range is settled likewise, in {count - len(parts)} more parts."

    def equality(self, grids: list[Grid], values: list[str] | None) -> list[str]:
        """``values`` are those of the sides on the only grid, if they are few and short."""
        parts = []
        for grid in grids[:_MOST_REGIONS]:
            coordinates = _Coordinates(grid.region, self._spare)
            parts.append((coordinates, list(self._grid(grid, coordinates, values))))
        lines = list(self._by_region(parts, len(grids)))
        for rule, names in self._root_names.items():
            k, text = len(names), self.arithmetic.text
            powers = [f"x^{k - i}".removesuffix("^1").replace("x^0", "") for i in range(k + 1)]
            coefficients = ["1", *(text(-c) for c in rule.coefficients)]
            polynomial = _signed_sum(zip(coefficients, powers, strict=True))
            if "x" in "".join(coefficients):
                polynomial = _signed_sum(zip(coefficients, map(str.upper, powers), strict=True))
            roots = "are the roots" if k > 1 else "is the root"
            lines.append(f"Here {listed(names)} {roots} of {polynomial}, the rule of {rule.name}.")
        return lines

    def _grid(
        self, grid: Grid, coordinates: _Coordinates, values: list[str] | None
    ) -> Iterator[str]:
        subject, modulo = "difference of the sides", modulo_text(self.relation)
        found = f"both sides are {', '.join(values or ['equal'])}{modulo}"
        if self.relation.is_divisibility:
            subject, found = "dividend", f"the dividend is 0{modulo}"
        if not grid.roots:
            yield f"{found[0].upper()}{found[1:]}."
            return
        spans = listed(coordinates.span(name, 0, side) for name, side in grid.sides().items())
        bounds = {coordinates.names[name]: self._bound(r) for name, r in grid.roots.items()}
        if len(bounds) == 1:
            yield f"The {subject} follows a recurrence of {bounds.popitem()[1]}."
        else:
            yield f"In each index, with the others fixed, the {subject} follows a recurrence:"
            yield from (f"  in {letter}, of {bound}." for letter, bound in bounds.items())
        cases = f"the {grid.size()} cases {spans} settle" if grid.size() > 1 else f"{spans} settles"
        yield f"So {cases} it, and there {found}."

    def _bound(self, roots: Roots) -> str:
        text = f"order at most {max(order(roots), 1)}"
        unknowns = [root for product, _ in roots for root in product]
        if not 0 < len(roots) <= MOST_LISTED or not all(map(_has_name, unknowns)):
            return text
        names = [self._root(p) + f" ({times} times)" * (times > 1) for p, times in roots]
        return f"{text}, with the root{'s' * (len(names) > 1)} {', '.join(names)}"

    def _root(self, product: Mapping[Root, int]) -> str:
        factors = []
        for root, e in product.items():
            if isinstance(rule := root.source, NamedRule):
                taken = sum(map(len, self._root_names.values()))
                new = [f"r{taken + i + 1}" for i in range(len(rule.coefficients))]
                name = self._root_names.setdefault(rule, new)[root.number]
            elif root.kind == "binomial":
                parts = ({r: s * p for r, p in root.source.ratio if s * p > 0} for s in (-1, 1))
                name = " + ".join(map(self._root, parts))
            else:
                name = self.arithmetic.text(root.source)
            if not name.replace("_", "").isalnum() and (len(product), e) != (1, 1):
                name = f"({name})"
            factors.append(name if e == 1 else f"{name}^{cell(e)}")
        return "*".join(sorted(factors)) or "1"

    def inequality(self, searches: list[Search]) -> list[str]:
        parts = []
        for search in searches[:_MOST_REGIONS]:
            coordinates = _Coordinates(search.grid.region, self._spare)
            parts.append((coordinates, list(self._search(search, coordinates))))
        return list(self._by_region(parts, len(searches)))

    def _search(self, search: Search, coordinates: _Coordinates) -> Iterator[str]:
        if (r := search.recurrence) is None:
            yield "Each case was checked."
            return
        ((name, length),) = search.grid.region.lengths.items()
        rule = ", ".join(map(number_text, r.coefficients[:MOST_LISTED]))
        rule = f"the coefficients ({rule})" if r.order <= MOST_LISTED else f"the order {r.order}"
        subject = f"The left side minus the right{modulo_text(self.relation)}"
        yield f"{subject} follows a recurrence with {rule}."
        for found in search.classes[:_MOST_REGIONS]:
            yield from _class_lines(found, coordinates, name, length)
        if (more := len(search.classes) - _MOST_REGIONS) > 0:
            yield f"The other {more} classes of indices are settled likewise."
        if search.checked[0] < search.checked[1]:
            yield f"It was checked directly for {coordinates.span(name, *search.checked)}."
        elif not search.classes:
            yield f"A complete search finds no exception for {coordinates.span(name, 0, length)}."


def _has_name(root: Root) -> bool:
    if isinstance(root.source, NamedRule):
        return len(root.source.coefficients) <= _MOST_ROOTS_OF_A_RULE
    if root.kind == "binomial":
        is_plain = root.source.up == root.source.down == 1
        return is_plain and all(_has_name(inner) for inner, _ in root.source.ratio)
    return True


def _class_lines(
    found: dict[str, Any], coordinates: _Coordinates, name: str, length: int | None
) -> Iterator[str]:
    """The signs in one class of the indices: before its cause takes hold, and from there on."""
    step, runs = found["step"], found["runs"]
    since = max(found["since"], found["start"])
    since += (found["start"] - since) % step

    def stretch(start: int, stop: int | None) -> tuple[str, str]:
        later = (s for n, s in runs if n > start and (stop is None or n < stop))
        signs = {[s for n, s in runs if n <= start][-1], *later}
        signs |= {0} if found["cause"] == "square" else set()
        where = coordinates.span(name, start, stop) + f", in steps of {cell(step)}" * (step > 1)
        return where, " or ".join(word for s, word in _SIGNS.items() if s in signs)

    if runs[0][0] < since:
        where, sign = stretch(runs[0][0], since if length is None else min(since, length))
        method = "bisection shows it, on stretches where its quotient by a power is monotone"
        yield f"For {where}, it is {sign}: {method}."
    if length is not None and since >= length:
        return
    where, sign = stretch(since, length)
    root = found["root"]
    cause = _CAUSES[found["cause"]].format(root="" if root is None else f"{root:.6g}")
    if found["of_differences"]:
        yield f"For {where}, it is monotone and stays {sign}. As for its differences, {cause}."
    else:
        yield f"For {where}, it is {sign}: {cause}."
