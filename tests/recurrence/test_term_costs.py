"""A call is charged for the method that runs, and for its result's real type."""

import inspect
import math
import random
from fractions import Fraction

import numpy
import pytest
import recurra
from oracles.plain_recurrence import (
    companion,
    determinant,
    identity,
    power,
    product,
    random_coefficients,
    residue,
    sequence,
)
from recurra import LimitError, Recurrence

FIBONACCI = Recurrence.fibonacci()
PRIME = 10**9 + 7


def sparse(order, first, last):
    return [first, *[0] * (order - 2), last]


def test_a_sparse_term_is_charged_for_its_steps():
    # The coefficient of x⁵⁰⁰⁰⁰ in 1/(1 − 2x + x¹⁰⁰⁰¹).
    counts = [(50_000 - 10_001 * j, j) for j in range(5)]
    expected = sum((-1) ** j * math.comb(i + j, j) * 2**i for i, j in counts)
    recurra.set_limits(memory=120 * 10**6)
    assert Recurrence(sparse(10_001, 2, -1))[60_000] == expected


def test_steps_stand_in_for_a_power_that_would_not_fit():
    r = Recurrence(sparse(100, 2, -1))
    expected = r[60_000]
    recurra.set_limits(memory=2 * 10**6)
    assert r[60_000] == expected


def test_slices_are_charged_for_their_real_growth():
    recurra.set_limits(memory=10**7)
    assert Recurrence((1,))[0:100_000] == [1] * 100_000
    assert Recurrence((2, -1))[0:25_000] == list(range(25_000))
    assert sum(Recurrence([0] * 99 + [2])[0:200_000]) == 2**2000 - 1


@pytest.mark.parametrize("start", [0, -(10**6), 10**18])
def test_int64_terms_are_charged_as_words(start):
    recurra.set_limits(memory=9 * 10**6)
    words = FIBONACCI.terms(start, start + 10**6, mod=PRIME, dtype=numpy.int64)
    assert words[:2].tolist() == [FIBONACCI.term(start + i, PRIME) for i in (0, 1)]
    assert words.shape == (10**6,)
    assert numpy.array_equal(words[2:], (words[1:-1] + words[:-2]) % PRIME)
    with pytest.raises(LimitError):
        FIBONACCI.terms(start, start + 10**6, mod=PRIME)


def test_exact_int64_terms_are_charged_as_words():
    recurra.set_limits(memory=9 * 10**6)
    assert Recurrence((2, -1)).terms(0, 10**6, dtype=numpy.int64).sum() == math.comb(10**6, 2)
    with pytest.raises(OverflowError, match="12200160415121876738 does not fit"):
        FIBONACCI.terms(0, 10**6, dtype=numpy.int64)
    with pytest.raises(OverflowError, match="12200160415121876738 does not fit"):
        FIBONACCI.terms(0, 100, mod=2**64 - 1, dtype=numpy.int64)


@pytest.mark.parametrize(("n", "mod"), [(10**18, PRIME), (-(10**18), PRIME), (3, None), (-3, None)])
def test_int64_matrices_are_charged_as_words(n, mod):
    r = Recurrence([1] * 500, range(500))
    recurra.set_limits(memory=25 * 10**5)
    column = r.matrix(n, mod, numpy.int64) @ numpy.arange(500)[::-1]
    assert (column % mod if mod else column)[::-1].tolist() == r.terms(n, n + 500, mod).tolist()


@pytest.mark.parametrize("last", [3, -(3**2000)], ids=["small", "huge"])
def test_a_few_steps_back_cost_a_few_steps(last):
    c, initial = [1] * 9999 + [last], range(10_000)
    r, a = Recurrence(c, initial), sequence(c, initial, 0, -3, 0)
    recurra.set_limits(memory=5 * 10**6, work=10**7)
    assert [r[-3], r[-2], r[-1]] == r[-3:0] == [a[-3], a[-2], a[-1]]
    assert r.term(-2, PRIME) == residue(a[-2], PRIME)


def test_a_low_inverse_power_costs_its_entries():
    r = Recurrence([1] * 299 + [3])
    recurra.set_limits(memory=3 * 10**6)
    assert r.matrix(-1).tolist() == [*identity(300)[1:], [Fraction(1, 3)] + [Fraction(-1, 3)] * 299]


def test_the_gcd_of_a_huge_fraction_is_counted():
    above, below, modulus = 1 - 5**129_000, 3**190_000, 7**20_000
    r = Recurrence((1, below), (5**129_000, 1))
    assert r[-1] == Fraction(above, below)
    assert (r.term(-1, modulus) * below - above) % modulus == 0
    recurra.set_limits(work=10**6)
    for call in [
        lambda: r[-1],
        lambda: r[-1:0],
        lambda: r.term(-1, modulus),
        lambda: r.term(-1, 3),
    ]:
        with pytest.raises(LimitError, match="the work limit"):
            call()


@pytest.mark.parametrize("k", [1, 2, 3, 7, 30])
def test_both_ways_back_match_stepping(k):
    rng = random.Random(k)
    for size, zeros in [(3, 0), (3, k // 2), (9, k - 1), (10**25, 0), (10**25, k // 3)]:
        c = list(random_coefficients(rng, k, size))
        c[k - 1 - zeros : k - 1] = [0] * zeros
        c[-1] *= rng.choice([2, 3, 6])
        initial, low = [rng.randint(-9, 9) for _ in c], -1500 if size < 10 else -100
        r, a = Recurrence(c, initial), sequence(c, initial, 0, low, 0)
        for n in {-1, -2, -k, -k - 1, -2 * k - 1, low // 7, low}:
            assert r[n] == a[n], (c, n)
            for stop, step in [(0, 1), (min(n + 3, 0), 1), (0, 11)]:
                assert r[n:stop:step] == [a[i] for i in range(n, stop, step)], (c, n)


@pytest.mark.parametrize("c", [(3,), (1, -1), (5, 6), (2, 0, 0, -3), (0, 1, 4, 0, 6), (1, 10**30)])
def test_inverse_powers_on_both_sides_of_the_cutoff(c):
    for n in [1, len(c), 4 * len(c), 4 * len(c) + 1]:
        inverse = Recurrence(c).matrix(-n).tolist()
        assert product(inverse, power(companion(c), n)) == identity(len(c))


def test_a_triangular_cassini_determinant_needs_no_elimination():
    assert Recurrence.kbonacci(10**4).cassini(10**5) == -1
    for initial in [(0, 0, -5), (0, 1, -5)]:
        a = sequence((2, 1, 3), initial, 0, 0, 12)
        rows = [[a[7 + j - i] for j in range(3)] for i in range(3)]
        assert Recurrence((2, 1, 3), initial).cassini(7) == determinant(rows)


def test_completeness_keeps_to_the_limits():
    assert Recurrence.fibonacci_p(10**5).completeness().complete
    recurra.set_limits(work=10**5)
    with pytest.raises(LimitError, match=r"needs .* the work limit"):
        Recurrence((-1, 0, 1, 1, 1, 1, 1, 0, -1, -1)).completeness()


@pytest.mark.parametrize(
    "call",
    [
        lambda: FIBONACCI[10**18],
        lambda: FIBONACCI.term(-(10**18)),
        lambda: FIBONACCI[10**18 : 10**18 + 5],
        lambda: FIBONACCI.terms(0, 10**9),
        lambda: FIBONACCI.matrix(10**18),
        lambda: Recurrence((1, 3)).matrix(-(10**400)),
    ],
)
def test_a_hopeless_result_suggests_residues(call):
    with pytest.raises(LimitError, match=r"mod=\.\.\.") as caught:
        call()
    assert "raise it" not in str(caught.value)


def test_residues_are_not_suggested_twice():
    with pytest.raises(LimitError) as caught:
        FIBONACCI.terms(0, 10**15, mod=7)
    assert "mod=" not in str(caught.value)


@pytest.mark.parametrize(("method", "arguments"), [("terms", (0, 100)), ("matrix", ())])
def test_the_defaults_that_help_shows_are_real(method, arguments):
    call = getattr(FIBONACCI, method)
    bound = inspect.signature(call).bind(*arguments)
    bound.apply_defaults()
    assert call(**bound.arguments).tolist() == call(*arguments).tolist()


def test_terms_within_the_seed_take_no_steps():
    k = 3000
    r = Recurrence([10**6] * k, range(k))
    with recurra.limits(work=2 * 10**7):
        assert r[2:k] == r.term(range(2, k)).tolist() == list(range(2, k))
        assert r[2 : k + 3][-3:] == r.term(range(k + 3)).tolist()[-3:] == r[k : k + 3]
