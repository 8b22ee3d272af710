"""``solve`` and what it returns. SymPy is imported when it is called."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

from .._arguments import integer
from .._display.tables import cell
from .._errors import InvalidInput
from .._extras import require
from .._native import Recurrence
from .._results.record import Record

if TYPE_CHECKING:
    import sympy as _sympy  # type: ignore[import-untyped, unused-ignore]

    from .answer import Answer

#: A sequence's expression, the index from which that holds, and its recurrence.
_Result: TypeAlias = tuple["_sympy.Expr", int, Recurrence | None]


def _lines(lines: list[str]) -> str:
    """LaTeX for one line below another."""
    rows = r" \\[4pt] ".join(rf"\displaystyle {line}" for line in lines)
    return rf"$\begin{{array}}{{l}} {rows} \end{{array}}$" if len(lines) > 1 else f"${rows}$"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class SolutionStep(Record):
    """A sentence, the ``title``, and its ``formulas`` as plain text and as ``latex``.

    >>> recurra.solve("a(n) = a(n-1) + 6a(n-2)").steps[0].formulas
    ('x**2 - x - 6 = 0', '(x + 2)*(x - 3) = 0')
    """

    __module__ = "recurra"

    title: str
    formulas: tuple[str, ...]
    latex: tuple[str, ...]

    def __str__(self) -> str:
        return "\n    ".join([self.title, *self.formulas])

    def _rows(self, number: str = "") -> list[str]:
        sentences = (
            rf"\text{{{s}}}" for s in (number + self.title.replace(". ", ".\n")).split("\n")
        )
        return [*sentences, *(rf"\qquad {formula}" for formula in self.latex)]

    def _repr_latex_(self) -> str:
        return _lines(self._rows())


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class SolutionSteps(Record):
    """The steps of a ``Solution``, as a sequence. It prints, and Jupyter sets its formulas.

    >>> steps = recurra.solve("a(n) = 2a(n-1)").steps
    >>> len(steps), steps[1].title
    (4, 'Its root is')
    """

    __module__ = "recurra"

    steps: tuple[SolutionStep, ...]

    def __len__(self) -> int:
        return len(self.steps)

    def __getitem__(self, i: Any) -> Any:
        return self.steps[i]

    def __iter__(self) -> Iterator[SolutionStep]:
        return iter(self.steps)

    def __str__(self) -> str:
        return "\n".join(f"{i}. {step}" for i, step in enumerate(self, 1))

    def _repr_latex_(self) -> str:
        return _lines([row for i, step in enumerate(self, 1) for row in step._rows(f"{i}. ")])


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Solution(Record):
    """An ``expression`` in ``symbol`` that solves the ``text``, from the index ``valid_from`` on.

    ``constants`` are the symbols in it that the text leaves free, and ``conditions`` are what the
    text's own symbols must meet. ``recurrence`` is the sequence if all of it is known and rational,
    and otherwise ``None``. A call gives an exact term.

    ``names`` lists the sequences. The solution of a system prints them all, and has the fields of
    the first. ``solution["b"]`` is that of the sequence with this ``name``.

    >>> pair = recurra.solve("a(n+1) = 3a(n) + 2b(n), b(n+1) = a(n) + 2b(n), a(0) = 1, b(0) = 2")
    >>> pair["b"].expression, pair["b"](3)
    (4**n + 1, 65)
    """

    __module__ = "recurra"

    text: str
    name: str | None = None
    names: tuple[str, ...] = field(init=False)
    symbol: "_sympy.Symbol" = field(init=False)
    constants: tuple["_sympy.Symbol", ...] = field(init=False)
    conditions: tuple["_sympy.Ne", ...] = field(init=False)
    _answer: "Answer" = field(init=False)
    _results: dict[str, _Result] = field(init=False)

    def __post_init__(self) -> None:
        if not isinstance(self.text, str):
            raise TypeError(f"text: expected a str, got {type(self.text).__name__}")
        require("sympy", "symbolic")
        from .answer import Answer
        from .reading import read
        from .working import Working

        answer = Answer(Working(problem := read(self.text)))
        results: dict[str, _Result] = {}
        for name in problem.names:
            if (r := answer.recurrence(name)) is None:
                results[name] = answer.formula(name), answer.valid_from(name), r
            else:
                form = r.closed_form(problem.index)
                results[name] = form.expression, form.valid_from, r
        self._set(text=str(self.text), names=tuple(problem.names), symbol=problem.index)
        self._set(constants=answer.constants, conditions=answer.conditions)
        self._set(_answer=answer, _results=results)
        if self.name is not None:
            self._require_name(self.name)

    def _require_name(self, name: object) -> None:
        if not isinstance(name, str):
            advice = "solution(n) gives a term"
            raise TypeError(f"name: expected a str, got {type(name).__name__}; {advice}")
        if name not in self.names:
            raise InvalidInput(
                f"name: expected one of {', '.join(self.names)}, got {name!r}", "name"
            )

    def __getitem__(self, name: str) -> "Solution":
        self._require_name(name)
        chosen = object.__new__(Solution)
        chosen._set(**{**{slot: getattr(self, slot) for slot in self.__slots__}, "name": name})
        return chosen

    # Python would iterate by asking for the items 0, 1, 2, …
    __iter__ = None

    @property
    def _shown(self) -> tuple[str, ...]:
        return self.names if self.name is None else (self.name,)

    @property
    def expression(self) -> "_sympy.Expr":
        """The formula, in SymPy.

        >>> recurra.solve("a(n) = 2a(n-1) + 1, a(0) = 0").expression
        2**n - 1
        """
        return self._results[self._shown[0]][0]

    @property
    def valid_from(self) -> int:
        """The least index from which the formula holds. It is never before the first index.

        >>> recurra.solve("a(n) = 2a(n-1) for n >= 2, a(0) = 5, a(1) = 1").valid_from
        1
        """
        return self._results[self._shown[0]][1]

    @property
    def recurrence(self) -> Recurrence | None:
        """The sequence, if all of it is known and rational.

        >>> recurra.solve("a(n) = 2a(n-1) - a(n-2), a(0) = 1, a(3) = 7").recurrence[0:4]
        [1, 3, 5, 7]
        """
        return self._results[self._shown[0]][2]

    @property
    def steps(self) -> SolutionSteps:
        """The way to the solution, as a textbook shows it.

        >>> recurra.solve("a(n) = 2a(n-1), a(3) = 40").steps[3].formulas
        ('a(3) = 8*C0 = 40',)
        """
        from .._symbolic.writing import LATEX, TEXT
        from .steps import StepWriter

        results = {name: self._results[name][:2] for name in self._shown}
        pairs = zip(
            *(StepWriter(self._answer, results, form) for form in (TEXT, LATEX)), strict=True
        )
        found = (SolutionStep(title, (*text,), (*latex,)) for (title, text), (_, latex) in pairs)
        return SolutionSteps(tuple(found))

    def __call__(self, n: Any) -> Any:
        """The exact term at an integer, or the formula at an expression in symbols."""
        if getattr(n, "free_symbols", None):
            return self.expression.subs(self.symbol, n)
        index = integer(n, "n")
        if self.recurrence is not None:
            return self.recurrence[index]
        if (value := self._answer.value(self._shown[0], index)) is None:
            raise InvalidInput(f"n: the text does not determine the term at {cell(index)}", "n")
        return value

    def _key(self) -> Hashable:
        return Solution, self.symbol, *((name, *self._results[name][:2]) for name in self._shown)

    def __repr__(self) -> str:
        return f"Solution({self.text!r}{'' if self.name is None else f', {self.name!r}'})"

    def _written(self, is_latex: bool) -> list[str]:
        from .._symbolic.writing import Notation

        write, n, lines = Notation(is_latex), self.symbol, []
        for name in self._shown:
            expression, start, _ = self._results[name]
            holds = write.range(n, start, self.conditions)
            lines.append(f"{write.term(name, n)} = {write.formula(expression, n)}{holds}")
        return lines

    def __str__(self) -> str:
        return "\n".join(self._written(is_latex=False))

    def _repr_latex_(self) -> str:
        return _lines(self._written(is_latex=True))


def solve(text: str) -> Solution:
    """Solve linear recurrences with constant coefficients, typed as a book prints them.

    The text has a rule for each sequence, and any number of values at any indices. Other letters
    are symbols. It needs the extra ``symbolic``.

    >>> print(recurra.solve("a(n) = 6a(n-1) - 9a(n-2) + 8n + 4"))
    a(n) = (C0 + C1*n)*3**n + 2*n + 7 for n >= 0
    >>> recurra.solve("p(i) = 2/5 p(i+1) + 3/5 p(i-1), p(0) = 0, p(4) = 1")(2)
    Fraction(4, 13)
    """
    return Solution(text)


solve.__module__ = "recurra"
