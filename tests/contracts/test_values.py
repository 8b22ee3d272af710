"""Every object is an immutable value, and the pickles of every release open."""

import copy
import enum
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
import recurra
from recurra import Completeness, Guess, MatrixCode, analysis
from sympy import Symbol

from contracts import subjects

FIXTURES = Path(__file__).parents[1] / "fixtures"
NAMES = {
    **vars(recurra),
    **vars(analysis),
    "Decimal": Decimal,
    "Fraction": Fraction,
    "Symbol": Symbol,
}


@pytest.mark.parametrize("build", subjects.VALUES)
def test_objects_compare_hash_copy_and_rebuild(build):
    values = build()
    assert len(set(values + build())) == len(values)
    for value, twin in zip(values, build(), strict=True):
        copies = [twin, copy.copy(value), copy.deepcopy(value)]
        copies += [pickle.loads(pickle.dumps(value, protocol)) for protocol in range(2, 6)]
        if not isinstance(value, enum.Enum):
            copies.append(eval(repr(value), NAMES))
        for other in copies:
            assert other == value
            assert not other != value  # noqa: SIM202
            assert hash(other) == hash(value)
        assert values.count(value) == 1 and value != 3 and str(value)
        assert b"recurra._" not in pickle.dumps(value)


@pytest.mark.parametrize("build", subjects.VALUES)
def test_objects_are_immutable(build):
    for value in build():
        if not isinstance(value, enum.Enum):
            for name in (name for name in dir(value) if not name.startswith("_")):
                # A frozen dataclass with slots has a TypeError for what is not a field.
                with pytest.raises((AttributeError, TypeError)):
                    setattr(value, name, 1)


def test_the_arrays_of_results_are_read_only():
    code = MatrixCode((1, 1), 5)
    result = code.decode(subjects.WORD)
    for owner, name in [(code, "power"), (code, "other"), (result, "status")]:
        with pytest.raises(AttributeError):
            setattr(owner, name, 1)
    for array in [result.message, result.received.matrix, code.decode_many([subjects.WORD]).ok]:
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0


def test_every_public_class_is_a_subject():
    exported = [getattr(module, name) for module in (recurra, analysis) for name in module.__all__]
    classes = {kind for kind in exported if isinstance(kind, type)}
    values = {type(value) for build in subjects.VALUES for value in build()}
    assert {kind for kind in classes if not issubclass(kind, Exception)} == values


@pytest.mark.parametrize("call", subjects.FAILING_CALLS)
def test_errors_keep_their_fields(call):
    with pytest.raises(recurra.RecurraError) as caught:
        call()
    error = caught.value
    for twin in [copy.copy(error), copy.deepcopy(error), pickle.loads(pickle.dumps(error))]:
        assert (type(twin), str(twin), vars(twin)) == (type(error), str(error), vars(error))


@pytest.mark.parametrize(
    ("name", "build"),
    [
        ("cipher", subjects.ciphers),
        ("matrix_code", subjects.codes),
        ("rational_recurrence", subjects.rational_recurrences),
        ("findings", subjects.findings),
        ("solutions", subjects.solutions),
        ("fibonacci_code_and_decryption", subjects.fibonacci_codes_and_decryptions),
        ("binary_code", subjects.binary_codes),
        ("trial", subjects.trials),
        ("comparison", subjects.comparisons),
    ],
)
def test_stored_pickles_still_open(name, build):
    assert pickle.loads((FIXTURES / f"{name}.pickle").read_bytes()) == build()


def test_stored_recurrences_and_errors_still_open():
    stored = (FIXTURES / "recurrence.pickle").read_bytes()
    recurrences, (invalid, limit, decrypt, decode) = pickle.loads(stored)
    assert recurrences == subjects.recurrences()
    assert (invalid.argument, decrypt.block) == ("coefficients", 1)
    assert (limit.limit, limit.allowed, limit.size > 1e17) == ("memory", 2**30, True)
    assert (decode.blocks, decode.partial) == ([2], b"JOHN HAS\0\0\0\0")


def test_stored_records_open():
    assert pickle.loads(b"crecurra\nCompleteness\n(I00\nI2\ntR.") == Completeness(False, 2)
    stored = b"crecurra\nGuess\n(crecurra\nRecurrence\n((I1\nI1\nt(I0\nI1\ntI0\ntRI6\ntR."
    assert pickle.loads(stored) == Guess(subjects.FIBONACCI, 6)


@pytest.mark.parametrize(
    ("call", "argument"),
    [
        (lambda: recurra.Recurrence([]), "coefficients"),
        (lambda: recurra.Recurrence.parse("2^n + )"), "text"),
        (lambda: recurra.solve("a(n) = a(n-1)^2"), "text"),
        (lambda: recurra.restore(recurra.protect(bytes(range(256)) * 40)[:4000]), "data"),
        (lambda: recurra.FibonacciCode().decode("0110101"), "bits"),
    ],
)
def test_an_error_has_its_cause_apart_from_its_argument(call, argument):
    with pytest.raises(recurra.RecurraError) as caught:
        call()
    assert caught.value.problem == f"{argument}: {caught.value.cause}"
