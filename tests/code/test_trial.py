"""Decoding by trial: the paper's own procedure."""

import random
from collections import Counter
from fractions import Fraction

import numpy
import pytest
import recurra
from oracles.plain_trial import PlainTrial
from recurra import InvalidInput, LimitError, MatrixCode, _native

MESSAGE = [[3, 4], [2, 3]]


def every_pattern(code, seed, top=256):
    """A message, and its word with each nonempty set of entries replaced at random."""
    rng, k = random.Random(seed), code.order
    message = [[rng.randrange(top // 8, top) for _ in range(k)] for _ in range(k)]
    matrix, determinant = code.encode(message)
    words = numpy.array([matrix] * (2 ** (k * k) - 1))
    for pattern, word in enumerate(words, 1):
        for at in range(k * k):
            if pattern >> at & 1:
                word.flat[at] += rng.choice((-1, 1)) * rng.randrange(1, matrix.flat[at])
    return message, words, determinant


@pytest.mark.parametrize("bound", [256, None])
@pytest.mark.parametrize("right", [False, True])
@pytest.mark.parametrize(
    ("coefficients", "power", "share"),
    [
        ((1, 1), 20, Fraction(8, 15)),
        ((1, 1), 36, Fraction(8, 15)),
        ((2, 1), 20, Fraction(8, 15)),
        ((1, 1, 1), 38, Fraction(342, 511)),
        ((1, 1), 5, Fraction(4, 15)),
        ((1, 3), 36, Fraction(4, 15)),
        ((1, 1), 5000, Fraction(8, 15)),
    ],
)
def test_the_share_of_patterns_that_is_corrected(coefficients, power, share, right, bound):
    code = MatrixCode(coefficients, *((0, power) if right else (power, 0)), bound=bound)
    message, words, determinant = every_pattern(code, 1)
    trials = [code.decode_by_trial(word, determinant) for word in words]
    corrected = sum(trial.ok and trial.message.tolist() == message for trial in trials)
    assert Fraction(corrected, len(words)) == share
    batch = _native.decode_many_by_trial(code, words, [determinant] * len(words))
    assert list(batch.statuses) == [trial.status for trial in trials]


def test_order_4_corrects_the_patterns_that_spare_an_entry_of_each_column():
    code = MatrixCode.design((1, 1, 1, 1), margin=60)
    message, words, determinant = every_pattern(code, 2)
    patterns = range(1, 2**16, 37)
    batch = _native.decode_many_by_trial(code, words[::37], [determinant] * len(patterns))
    spared = [all(p >> j & 0x1111 != 0x1111 for j in range(4)) for p in patterns]
    assert batch.ok.tolist() == spared
    assert (batch.messages[batch.ok] == message).all()


@pytest.mark.parametrize(
    ("coefficients", "root", "words"),
    [
        ((1, 1), None, 300),
        ((2, 1), None, 100),
        ((1, 3), None, 100),
        ((-1, 1), None, 100),
        ((3, -1), None, 100),
        ((1, 2), 2, 200),
        ((-1, 2), -2, 100),
        ((4, -4), 2, 100),
        ((1, 1, 1), None, 15),
        ((0, 1, 1), None, 15),
        ((1, 1, 2), 2, 15),
        ((3, -1, 1), None, 15),
        ((2, 1, -2), 2, 15),
    ],
)
def test_every_step_agrees_with_the_plain_procedure(coefficients, root, words):
    rng, k, statuses = random.Random(str(coefficients)), len(coefficients), Counter()
    for _ in range(words):
        power, bound = rng.choice([0, 1, 2, 3, 6, 13, 40, 150]), rng.choice([3, 10, 256, None])
        code = MatrixCode(coefficients, power, bound=bound)
        top = rng.choice([2, bound or 1000])
        word, sent = code.encode([[rng.randrange(top) for _ in range(k)] for _ in range(k)])
        for at in rng.sample(range(k * k), rng.randrange(k * k)):
            word.flat[at] += rng.randint(-1, 1) * rng.choice([1, 2, 5, 10**40 + at])
        sent += rng.random() < 0.1
        plain = PlainTrial(coefficients, power, bound, root)
        status, messages, steps = plain.decode(word.tolist(), sent)

        trial = code.decode_by_trial(word, sent)
        assert [(step.suspects, step.rebuilt, step.accepted) for step in trial.steps] == steps
        assert trial.status == status
        found = [trial.message] if trial.ok else trial.candidates
        assert [message.tolist() for message in found] == messages[:64]

        batch = _native.decode_many_by_trial(code, [word], [sent])
        assert batch.statuses[0] == status
        assert not trial.ok or batch.messages.tolist() == messages
        if power:
            mirror = MatrixCode(coefficients, 0, power, bound).decode_by_trial(word.T, sent)
            assert mirror.status == status
            assert not trial.ok or [mirror.message.T.tolist()] == messages
        statuses[status] += 1
    assert len(statuses) >= (4 if words > 100 else 2)


def test_one_error_can_be_ambiguous_at_a_small_power():
    trial = MatrixCode((1, 1), 0, 5).decode_by_trial([[44, 27], [31, 46]], 1)
    assert (trial.status, trial.ok, trial.message) == ("ambiguous", False, None)
    assert MESSAGE in [candidate.tolist() for candidate in trial.candidates]
    assert "candidate 2" in str(trial)


def test_each_verdict():
    def first(code, word, determinant):
        return code.decode_by_trial(word, determinant).steps[0].verdict

    free, bounded = MatrixCode((1, 1), 5, bound=None), MatrixCode((1, 1), 5, bound=4)
    assert first(free, *free.encode(MESSAGE)) == "accepted"
    assert first(bounded, *free.encode(MESSAGE)) == "large message"
    assert first(free, *free.encode([[3, -4], [2, 3]])) == "negative message"
    assert first(free, free.encode(MESSAGE).matrix, 2) == "wrong determinant"
    assert first(MatrixCode((1, 2), 1), [[1, 0], [0, 2]], -1) == "fractional message"
    lost = free.decode_by_trial([[-1, -2], [-3, -4]], 1)
    assert (lost.status, len(lost.steps)) == ("uncorrectable", 15)
    assert [step.verdict for step in lost.steps].count("skipped") == 6


def test_a_suspect_with_no_cofactor_is_rebuilt_from_its_ratio():
    code = MatrixCode((1, 1), 20)
    word, determinant = code.encode([[7, 0], [9, 0]])
    word[0, 0] += 5
    trial = code.decode_by_trial(word, determinant)
    assert (trial.steps[1].method, trial.message.tolist()) == ("ratios", [[7, 0], [9, 0]])


@pytest.mark.parametrize("first", [10**400, -(10**400)], ids=["positive", "negative"])
def test_a_dominant_root_beyond_the_floats(first):
    code = MatrixCode((first, 1), 3)
    word, determinant = code.encode(MESSAGE)
    word[0, 0] = word[1, 1] = 0
    assert code.decode_by_trial(word, determinant).message.tolist() == MESSAGE


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        (MatrixCode((1, 1), 14, 28), "right_power: .*one-sided"),
        (MatrixCode((0, 2), 9), "coefficients: no single root.*by trial"),
        (MatrixCode((1, -2), 9), "coefficients: no single root"),
        (MatrixCode((0, 1), 10**30), "coefficients: no single root"),
        (MatrixCode((1, -(10**700)), 2), "coefficients: no single root"),
        (MatrixCode((2, -1), 10**30), "coefficients: every root is 1"),
        (MatrixCode((-2, -1), 9), "coefficients: every root is -1"),
    ],
)
def test_codes_without_ratios_are_refused(code, cause):
    with pytest.raises(InvalidInput, match=cause):
        code.decode_by_trial(code.encode(MESSAGE))
    with pytest.raises(InvalidInput, match=cause):
        _native.decode_many_by_trial(code, [], [])


def test_the_determinant_is_needed():
    code = MatrixCode((1, 1), 5)
    assert code.decode_by_trial(code.encode(MESSAGE)).status == "clean"
    with pytest.raises(InvalidInput, match=r"determinant: .*needs"):
        code.decode_by_trial(code.encode(MESSAGE).matrix)


def test_large_orders_are_counted_by_the_limits():
    code = MatrixCode([1] * 12, 150)
    word, determinant = code.encode(numpy.random.default_rng(1).integers(256, size=(12, 12)))
    word[3, 4] = 0
    assert code.decode_by_trial(word, determinant).status == "corrected"
    word[:, 0] = -1
    with recurra.limits(search=20_000):
        trial = code.decode_by_trial(word, determinant)
        assert (trial.status, trial.message) == ("limit", None)
        assert _native.decode_many_by_trial(code, [word], [determinant]).statuses[0] == "limit"
    for limit in [{"work": 10**7}, {"memory": 300_000}]:
        with recurra.limits(**limit), pytest.raises(LimitError, match=next(iter(limit))):
            code.decode_by_trial(word, determinant)


def test_a_long_table_keeps_the_steps_that_stood():
    code = MatrixCode.design((1, 1, 1))
    word, determinant = code.encode(numpy.arange(9).reshape(3, 3) ** 2)
    word[1] = -1
    trial = code.decode_by_trial(word, determinant)
    [stood] = [number for number, step in enumerate(trial.steps) if step.accepted]
    lines = str(trial.steps).splitlines()
    assert len(trial.steps) == 130
    assert len(lines) == 25
    assert lines[-3].startswith(f"{stood} ")
    assert lines[-3].endswith("accepted")
    assert str(trial.steps) in str(trial)
    assert trial.steps._repr_html_().count("<tr>") == 25
    assert trial.steps._repr_html_() in trial._repr_html_()
