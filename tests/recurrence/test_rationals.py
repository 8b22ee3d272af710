"""Recurrences with fractions, against their definitions."""

import copy
import itertools
import math
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import recurra
from oracles.plain_algebra import awkward_recurrence, first_terms, terms_of
from oracles.plain_recurrence import companion, determinant, identity, power, product, residue
from oracles.plain_sequences import product as polynomial_product
from recurra import InvalidInput, LimitError, Recurrence

HALF, THIRD = Fraction(1, 2), Fraction(1, 3)
R = Recurrence((HALF, Fraction(1, 4)), (1, 1))
MODULI = [1, 2, 9, 10, 35, 10**9 + 7, 2**89 - 1, 6**40]


def samples(seed, count=100):
    rng = random.Random(seed)
    return [(rng, awkward_recurrence(rng, rational=True)) for _ in range(count)]


def runs_backwards(r):
    short = Recurrence(r.coefficients, r.initial[: r.order])
    return r.coefficients[-1] != 0 and first_terms(short, len(r.initial)) == list(r.initial)


def assert_exact(found, expected):
    """The values agree, and each whole one is an int."""
    assert list(found) == list(expected)
    assert all(type(a) is (int if a.denominator == 1 else Fraction) for a in found)


def assert_residues(call, exact, m):
    if all(math.gcd(a.denominator, m) == 1 for a in exact):
        assert numpy.ravel(call()).tolist() == [residue(a, m) for a in exact]
    else:
        with pytest.raises(InvalidInput, match=r"mod: .* no inverse"):
            call()


def test_the_example_of_the_interface():
    assert R[10] == Fraction(9, 64)


def test_terms_on_both_sides_of_the_offset():
    for rng, r in samples(1):
        low, high = r.offset - 12 * runs_backwards(r), r.offset + 30
        terms = terms_of(r, low, high)
        assert_exact([r[n] for n in range(low, high)], terms)
        assert_exact(r.terms(low, high), terms)
        step = rng.randint(1, 5)
        assert_exact(r[low:high:step], terms[::step])
        assert_exact(r[high - 1 : low - 1 : -step], terms[::-step])
        assert_exact(list(itertools.islice(r, 30)), terms[-30:])
        assert_exact([r[400]], terms_of(r, 400, 401))
        if not runs_backwards(r):
            with pytest.raises(InvalidInput, match="backwards"):
                r[r.offset - 1]


@pytest.mark.parametrize("m", MODULI)
def test_a_term_has_a_residue_if_its_denominator_has_an_inverse(m):
    for rng, r in samples(2):
        low = r.offset + rng.randint(-6 * runs_backwards(r), 6)
        terms = terms_of(r, low, low + 5)
        assert_residues(lambda r=r, low=low: r.term(low, m), terms[:1], m)
        assert_residues(lambda r=r, low=low: r.terms(low, low + 5, m), terms, m)


def test_residues_at_huge_indices():
    p, n, F = 10**9 + 7, 10**18, Recurrence.fibonacci()
    # R(n) is F(n + 2)/2ⁿ.
    for i in [n, -n]:
        assert R.term(i, p) == F.term(i + 2, p) * pow(2, -i, p) % p
    assert R.terms(n, n + 3, p, numpy.int64).tolist() == [R.term(n + i, p) for i in range(3)]
    assert (F / 2).term(3 * n, mod=10) == F.term(3 * n, mod=20) // 2
    for r in [R, F / 2]:
        with pytest.raises(InvalidInput, match="no inverse modulo 10"):
            r.term(n, mod=10)


def test_int64_takes_only_whole_terms():
    assert Recurrence((HALF,), (8,)).terms(0, 4, dtype=numpy.int64).tolist() == [8, 4, 2, 1]
    with pytest.raises(OverflowError, match="3/4"):
        R.terms(0, 4, dtype=numpy.int64)


def test_the_companion_matrix():
    for rng, r in samples(3):
        n, m = rng.randint(0, 9), rng.choice(MODULI)
        exact = power(companion(r.coefficients), n)
        assert_exact(r.matrix(n).ravel(), itertools.chain(*exact))
        assert_exact([r.determinant(n)], [determinant(exact)])
        assert_residues(lambda r=r, n=n, m=m: r.matrix(n, m), list(itertools.chain(*exact)), m)
        if r.coefficients[-1]:
            inverse = r.matrix(-n)
            assert product(exact, inverse.tolist()) == identity(r.order)
            assert_exact(inverse.ravel(), map(Fraction, inverse.ravel()))
            assert_exact([r.determinant(-n)], [1 / Fraction(determinant(exact))])
            assert_residues(lambda r=r, n=n: r.matrix(-n, 101), inverse.ravel(), 101)


def test_cassini():
    for _, r in samples(4):
        k = r.order
        for n in range(r.offset + (-4 if runs_backwards(r) else k - 1), r.offset + 10):
            terms = terms_of(r, n - k + 1, n + k)
            rows = [terms[k - 1 - i : 2 * k - 1 - i] for i in range(k)]
            assert_exact([r.cassini(n)], [determinant(rows)])
    assert Recurrence((HALF, 1), (0, THIRD)).cassini(10**18) == Fraction(-1, 9)


def test_the_polynomials():
    for _, r in samples(5):
        assert_exact(r.characteristic_polynomial(), [1, *(-c for c in r.coefficients)])
        above, below = r.generating_function()
        series = polynomial_product(below, first_terms(r, 20))[:20]
        assert_exact(above + [0] * (20 - len(above)), series)
        assert_exact(below, r.characteristic_polynomial()[: len(below)])


def test_roots():
    assert R.roots().tolist() == [(1 + 5**0.5) / 4, (1 - 5**0.5) / 4]
    assert Recurrence((Fraction(-1, 3), Fraction(2, 9))).dominant_root() == -2 / 3
    with pytest.raises(InvalidInput, match="no single root"):
        Recurrence((0, HALF)).dominant_root()


def test_periods():
    for rng, r in samples(6, 40):
        m = rng.choice([5, 7, 25])
        preperiod, period = r.period(m)
        values = [residue(a, m) for a in r.coefficients], [residue(a, m) for a in r.initial]
        assert (preperiod, period) == Recurrence(*values).period(m)
        start = r.offset + preperiod
        assert r.term(start, m) == r.term(start + period, m)
    with pytest.raises(InvalidInput, match=r"m: .* no inverse modulo 6"):
        R.period(6)


def test_a_recurrence_is_a_value():
    recurrences = {r for _, r in samples(7)} | {Recurrence((Fraction(1, 10**700),), (HALF,))}
    for r in recurrences:
        assert_exact(r.coefficients + r.initial, r.coefficients + r.initial)
        written = eval(repr(r), {"Recurrence": Recurrence, "Fraction": Fraction})
        for twin in [pickle.loads(pickle.dumps(r)), copy.deepcopy(r), written]:
            assert (twin, hash(twin)) == (r, hash(r))
    assert len({(r.coefficients, r.initial, r.offset) for r in recurrences}) == len(recurrences)
    assert repr(R) == "Recurrence((Fraction(1, 2), Fraction(1, 4)), initial=(1, 1))"
    assert Recurrence((Fraction(2, 2), 1), (0, Fraction(1))) == Recurrence.fibonacci()
    assert Recurrence((HALF,)) != Recurrence((THIRD,)) != Recurrence((1,))
    assert Recurrence((HALF, HALF)).initial == (0, 1)


def test_the_scale_is_no_larger_than_it_must_be():
    # With the scale 2⁶⁰, in place of 2, the terms would be far above this limit.
    r = Recurrence([0] * 59 + [Fraction(1, 2**60)], [1] * 60)
    with recurra.limits(memory=10**7):
        assert r[60 * 10**5] == Fraction(1, 2 ** (60 * 10**5))


def test_roots_that_the_initial_values_cancel_cost_nothing():
    assert Recurrence((Fraction(3, 2), -HALF), (THIRD, THIRD))[10**18] == THIRD


@pytest.mark.parametrize("rule", [(3, -2), (Fraction(3, 2), -HALF), (2, 1, -2)], ids=str)
@pytest.mark.parametrize("value", [0, 5, THIRD], ids=str)
@pytest.mark.parametrize("n", [10**18, -(10**18)])
def test_a_constant_is_in_reach_whatever_its_rule(rule, value, n):
    r = Recurrence(rule, [value] * len(rule))
    assert [r[n], *r[n : n + 2], *r.term([n, 3])] == [value] * 5
    for m in (10, 7):
        residues = [r.term(n, m), *r.terms(n, n + 2, m), *r.term([n, 3], m)]
        assert residues == [residue(Fraction(value), m)] * 5


def test_zeros_are_in_reach_whatever_their_scale():
    r = Recurrence([HALF], [0])
    assert [r[10**18], r[-(10**18)], r.term(10**18, 6), *r.term([10**18])] == [0] * 4


@pytest.mark.parametrize("n", [-1, -(10**18), [-(10**18)]], ids=str)
@pytest.mark.parametrize("mod", [None, 6, 7])
def test_a_shorter_rule_gives_no_terms_where_the_rule_has_none(n, mod):
    with pytest.raises(recurra.InvalidInput, match="can't run backwards"):
        Recurrence([Fraction(3, 2), -HALF, 0], [1, 1, 1]).term(n, mod)


@pytest.mark.parametrize(
    "call",
    [
        lambda: R[10**18],
        lambda: R[-(10**18)],
        lambda: Recurrence((HALF,))[10**400],
        lambda: Recurrence((HALF,))[0 : 10**6],
        lambda: Recurrence((HALF,)).matrix(10**18),
        lambda: R.determinant(10**18),
        lambda: Recurrence([HALF] * 10**6),
    ],
)
def test_what_is_too_large_is_refused(call):
    with pytest.raises(LimitError):
        call()


def test_keeping_every_term_is_stopped():
    with recurra.limits(memory=10**6), pytest.raises(LimitError, match="endless"):
        [a for a in Recurrence((1,), (HALF,))]


@pytest.mark.parametrize(
    ("library", "make"),
    [
        ("sympy", lambda sympy: sympy.Rational),
        ("sympy", lambda sympy: sympy.QQ),
        ("gmpy2", lambda gmpy2: gmpy2.mpq),
        ("flint", lambda flint: flint.fmpq),
        ("cypari2", lambda cypari2: lambda p, q: cypari2.Pari()(p) / q),
    ],
)
def test_the_fractions_of_other_libraries(library, make):
    fraction = make(pytest.importorskip(library))
    assert Recurrence([fraction(1, 2), fraction(2, 8)], [fraction(3, 3), 1]) == R
    assert R * fraction(-1, 3) == R / -3


@pytest.mark.parametrize("number", [0.5, 1.0, numpy.float32(0.5), Decimal("0.5"), 1j], ids=repr)
def test_a_number_that_may_be_rounded_is_refused(number):
    with pytest.raises(TypeError, match=r"initial\[1\]: expected an integer, .* exact fractions"):
        Recurrence((1, HALF), (1, number))


def test_sympy_s_floats_and_irrationals_are_refused():
    sympy = pytest.importorskip("sympy")
    for number in [sympy.Float(0.5), sympy.sqrt(2), sympy.oo, sympy.Symbol("x") / 2]:
        with pytest.raises(TypeError, match=r"coefficients\[0\]"):
            Recurrence([number])


@pytest.mark.parametrize(
    "call", [Recurrence.completeness, recurra.Numeration, recurra.Cipher, recurra.MatrixCode.design]
)
def test_what_needs_integers_says_so(call):
    with pytest.raises(InvalidInput, match=r"needs integers, .* the coefficient 1/2"):
        call(R)


def test_a_fraction_among_the_initial_values_is_named_too():
    with pytest.raises(InvalidInput, match=r"initial: .* the initial value 1/3"):
        Recurrence((1, 1), (1, THIRD)).completeness()
