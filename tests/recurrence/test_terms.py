"""Terms, slices, runs and iteration, against stepping."""

import itertools
import math
import os
import random
import subprocess
import sys
from fractions import Fraction

import numpy
import pytest
from oracles.plain_recurrence import random_coefficients, residue, sequence
from recurra import InvalidInput, Recurrence

FIBONACCI = Recurrence.fibonacci()
MODULI = [1, 2, 12, 998244353, 2**31 + 1, 2**44 + 7, 2**61 - 1, 2**64 - 1, 2**64, 10**40 + 1]


def exactly(values):
    """Values with their types: a whole number must be an int."""
    return [(type(v), v) for v in values]


def plain(values):
    return exactly(int(v) if v.denominator == 1 else v for v in values)


@pytest.mark.parametrize("k", [1, 2, 3, 4, 5, 8, 13, 24, 48, 49, 70])
@pytest.mark.parametrize("size", [1, 9, 10**25])
def test_terms_match_stepping(k, size):
    rng = random.Random(k)
    reach = 400 if size < 10 else 2 * k + 30
    for initial_size in [3, 10**30]:
        c, offset = random_coefficients(rng, k, size), rng.randint(-5, 5)
        initial = [rng.randint(-initial_size, initial_size) for _ in c]
        r, a = Recurrence(c, initial, offset), sequence(c, initial, offset, -30, reach)
        indices = [-30, -7, offset - 1, offset, offset + k - 1, offset + k, reach - 2, reach - 1]
        assert exactly(r[n] for n in indices) == plain(a[n] for n in indices)
        assert exactly(r.terms(-30, reach)) == plain(a[n] for n in range(-30, reach))
        assert r[reach - 9 : reach] == [a[n] for n in range(reach - 9, reach)]
        for m in MODULI:
            low = -30 if math.gcd(c[-1], m) == 1 else offset
            expected = {n: residue(a[n], m) for n in range(low, reach)}
            assert all(r.term(n, m) == expected[n] for n in indices if n >= low)
            assert r.terms(low, reach, m).tolist() == list(expected.values())
            assert r.terms(reach - 5, reach, mod=m).tolist() == list(expected.values())[-5:]


@pytest.mark.parametrize(
    "c",
    [(3,), (1, 1), (1, -2), (1, 1, 1), (18, 10, 13, 3), (1,) * 16, (2, *[0] * 48, -1), (1,) * 70],
)
def test_long_terms_match_stepping(c):
    initial = [(-1) ** i * i + 1 for i in range(len(c))]
    r, a = Recurrence(c, initial), sequence(c, initial, 0, 0, 20_000)
    for n in [*(int(1.31**e) for e in range(10, 37)), 19_998, 19_999]:
        assert r[n] == a[n], n
    assert r[19_990:20_000] == [a[n] for n in range(19_990, 20_000)]
    assert r[5:20_000:6007] == [a[n] for n in range(5, 20_000, 6007)]


def test_both_sides_of_the_quick_call():
    a = sequence((1, 1), (0, 1), 0, 0, 2)
    x, y = a[0], a[1]
    for _ in range(2**17):
        x, y = y, x + y
    assert (FIBONACCI[2**17], FIBONACCI[2**17 + 1]) == (x, y)


@pytest.mark.parametrize("order", [1, 3, 48, 49])
@pytest.mark.parametrize("coefficient", [1, 2**63 - 1, -(2**63)])
@pytest.mark.parametrize("value", [1, 1 - 2**63, 2**63])
def test_both_sides_of_the_quick_slice(order, coefficient, value):
    c, initial = [1] * (order - 1) + [coefficient], [value] + [2] * (order - 1)
    r, a = Recurrence(c, initial), sequence(c, initial, 0, 0, 32 * order + 400)
    for start, count in itertools.product([0, 32 * order, 32 * order + 1], [0, 3, 60, 390]):
        assert r[start : start + count] == [a[n] for n in range(start, start + count)]


@pytest.mark.parametrize("kernel", ["portable", "fused", "avx2", "avx512"])
@pytest.mark.parametrize("threads", ["1", "2"])
def test_huge_terms_on_each_kernel(kernel, threads):
    # A kernel that the processor lacks falls back on its best one.
    program = """if True:
        import recurra
        p = 2**89 - 1
        for c, n in [((1, 1), 3 * 10**6), ((18, -10, 13, 3), 200_001), ((1,) * 30, 50_000)]:
            r = recurra.Recurrence(c)
            assert r[n] % p == r.term(n, p)
        r = recurra.Recurrence(range(1, 3001))
        assert r.term(10**6, 10**9 + 7) == r.term(10**6, p * (10**9 + 7)) % (10**9 + 7)
    """
    settings = {"RECURRA_KERNEL": kernel, "RECURRA_THREADS": threads}
    subprocess.run([sys.executable, "-c", program], env=os.environ | settings, check=True)


def test_fibonacci_at_a_hundred_million():
    p, (a, b) = 2**127 - 1, (0, 1)
    for bit in bin(10**8)[2:]:
        a, b = a * (2 * b - a) % p, (a * a + b * b) % p
        if bit == "1":
            a, b = b, (a + b) % p
    term = FIBONACCI[10**8]
    assert (term % p, term.bit_length()) == (a, 69_424_191)


def test_slices_follow_range():
    rng = random.Random(1)
    c, initial = (2, 0, -3), (1, 4, -2, -7, -26)
    r, a = Recurrence(c, initial, 3), sequence(c, initial, 3, -200, 200)
    for _ in range(500):
        start, stop = rng.randint(-200, 199), rng.randint(-200, 199)
        step = rng.choice([1, -1, 2, -3, 17, -90, 10**30])
        assert exactly(r[start:stop:step]) == plain(a[n] for n in range(start, stop, step))
    assert r[:6] == [1, 4, -2]
    assert r[5::-1] == [-2, 4, 1]
    assert r.terms(5, 2).shape == (0,)


@pytest.mark.parametrize(
    ("index", "argument"),
    [(slice(3, None), "stop"), (slice(None, 0, -1), "start"), (slice(0, 5, 0), "step")],
)
def test_slices_that_have_no_answer(index, argument):
    with pytest.raises(InvalidInput) as caught:
        FIBONACCI[index]
    assert caught.value.argument == argument


def test_a_late_start():
    r = Recurrence((1, 1), (9, 9, 0, 1), offset=-2)
    expected = [9, 9, 0, 1, 1, 2, 3, 5]
    assert r[-2:6] == list(itertools.islice(r, 8)) == [r[n] for n in range(-2, 6)] == expected
    assert r.terms(-2, 6, mod=4).tolist() == [x % 4 for x in expected]
    assert r[1000] == FIBONACCI[1000]
    for call in [lambda: r[-3], lambda: r[-3:0], lambda: r.term(-3, 7)]:
        with pytest.raises(InvalidInput, match=r"starts late: it fails at a\(0\)"):
            call()


def test_a_last_coefficient_of_zero():
    r = Recurrence((2, 0), (5, 1))
    assert r[0:5] == [5, 1, 2, 4, 8]
    for call in [lambda: r[-1], lambda: r.term(-1, 7), lambda: r.matrix(-1)]:
        with pytest.raises(InvalidInput, match="last coefficient is 0"):
            call()


def test_backwards_modulo_a_number_that_shares_a_factor():
    r = Recurrence((2,), (8,))
    assert r.term(-2, 6) == 2
    assert r.terms(-3, 1, 6).tolist() == [1, 2, 4, 2]
    with pytest.raises(InvalidInput, match="divides by 2, which has no inverse modulo 6"):
        r.term(-4, 6)


def test_indices_of_any_size():
    assert FIBONACCI.term(60 * 10**5000 + 7, 10) == 3
    assert FIBONACCI.term(-(60 * 10**50) - 4, 10) == 7
    assert Recurrence((1, 1), offset=10**30)[10**30 + 10] == 55
    assert Recurrence((1, 2))[-100_000] == Fraction(1 - 2**100_000, 3 * 2**100_000)


def test_known_values():
    assert FIBONACCI[93] == 12200160415121876738
    assert FIBONACCI[-4] == -3
    assert Recurrence((1, 2))[-3] == Fraction(3, 8)
    assert Recurrence((0, 3, -2), (0, 8, -2), offset=1)[4] == 24


def test_int64_is_opt_in():
    assert FIBONACCI.terms(0, 5).dtype == object
    words = FIBONACCI.terms(0, 93, dtype=numpy.int64)
    assert words.dtype == numpy.int64
    assert words.tolist() == FIBONACCI[0:93]
    with pytest.raises(OverflowError, match="12200160415121876738 does not fit int64"):
        FIBONACCI.terms(0, 94, dtype=numpy.int64)
    with pytest.raises(OverflowError, match="1/2 does not fit int64"):
        Recurrence((1, 2)).terms(-1, 0, dtype="int64")
    with pytest.raises(InvalidInput, match=r"dtype: must be object or numpy\.int64, got float64"):
        FIBONACCI.terms(0, 5, dtype=float)


def test_a_term_too_long_to_print():
    term = FIBONACCI[20578]
    assert type(term) is int
    assert term == sequence((1, 1), (0, 1), 0, 0, 20579)[20578]
    r = Recurrence((term, -term), (term, 0), offset=-term)
    assert eval(repr(r)) == r
    with pytest.raises(InvalidInput, match=r"mod: must be at least 1, got about -10\^4300"):
        r.term(0, -term)


def test_integers_of_every_length_cross_intact():
    values = [s * (2**bits + d) for bits in range(2100) for d in (-1, 0) for s in (1, -1)]
    values += [random.Random(bits).getrandbits(bits) for bits in range(1, 2100)]
    assert Recurrence((1,), values).initial == tuple(values)


def test_named_sequences():
    assert Recurrence.lucas()[0:6] == [2, 1, 3, 4, 7, 11]
    assert Recurrence.pell() == Recurrence.k_fibonacci(2) == Recurrence((2, 1))
    assert Recurrence.kbonacci(2) == Recurrence.fibonacci_p(1) == FIBONACCI
    assert Recurrence.kbonacci(4)[0:10] == [0, 0, 0, 1, 1, 2, 4, 8, 15, 29]
    assert Recurrence.fibonacci_p(0)[1:6] == [1, 2, 4, 8, 16]
    assert Recurrence.fibonacci_p(3)[1:11] == [1, 1, 1, 1, 2, 3, 4, 5, 7, 10]


@pytest.mark.parametrize(("order", "stride"), [(10, 2), (12, 2), (12, 12), (13, 3), (30, 5)])
def test_a_rule_that_skips_terms(order, stride):
    rng = random.Random(order)
    rule = [rng.choice([-2, -1, 1, 3]) * (t % stride == 0) for t in range(1, order + 1)]
    r = Recurrence(rule, [rng.randint(-9, 9) for _ in range(order + 2)], -4)
    terms = sequence(r.coefficients, r.initial, r.offset, r.offset, 400)
    for n in [*range(-4, 40), *range(370, 400)]:
        assert (r[n], r.term(n, 1001), r.term(n, 10**30)) == (
            terms[n],
            terms[n] % 1001,
            terms[n] % 10**30,
        )
