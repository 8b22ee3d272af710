"""The exceptions. Each pickles with its fields."""

from collections.abc import Iterable
from typing import NamedTuple


class Place(NamedTuple):
    """A place in a text, with excerpts of its line. ``line`` is ``None`` if there is only one."""

    line: int | None
    column: int
    before: str
    after: str


class RecurraError(Exception):
    """The base of the errors that this package defines.

    The message is for Python's users. A program can word its own from the parts: ``problem`` is
    the message without its place or advice, and ``cause`` is that without a bad argument's name.
    ``place`` is where a text goes wrong, or ``None``, and ``reason`` may name the cause, with the
    ``values`` that belong to it.

    >>> try:
    ...     recurra.Recurrence.parse("2^n + )")
    ... except recurra.RecurraError as error:
    ...     print(error.place.column)
    7
    """

    __module__ = "recurra"

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.problem = self.cause = message
        self.place: Place | None = None
        self.reason = ""
        self.values: dict[str, str] = {}


class InvalidInput(RecurraError, ValueError):
    """An argument has a value that the call can't take. ``argument`` is its name.

    >>> recurra.Recurrence([])
    Traceback (most recent call last):
    recurra.InvalidInput: coefficients: needs at least one value
    """

    __module__ = "recurra"

    def __init__(self, message: str, argument: str | None = None) -> None:
        super().__init__(message)
        self.argument = argument
        self.cause = message.removeprefix(f"{argument}: ")


class DecryptError(RecurraError, ValueError):
    """A ciphertext that the key can't have produced. ``block`` counts from 0.

    >>> try:
    ...     recurra.Cipher("SKND").decrypt("EESIPFZZZZZZ")
    ... except recurra.DecryptError as error:
    ...     print(error.block)
    1
    """

    __module__ = "recurra"

    def __init__(self, message: str, block: int | None = None) -> None:
        super().__init__(message)
        self.block = block


class DecodeError(RecurraError, ValueError):
    """Encoded bytes that can't all be decoded.

    ``blocks`` lists the lost blocks, from 0. ``partial`` is the data, with those blocks zeroed.
    From ``restore``, a block is a chunk of 128 bytes, and ``lost`` lists the (start, stop) of the
    lost bytes, where a stop of ``None`` is an unknown end. Otherwise ``lost`` is ``None``.
    From a ``FibonacciCode``, a block is a word, and ``partial`` an array of the numbers before it.

    >>> code = recurra.MatrixCode.design((1, 1))
    >>> try:
    ...     code.decode_bytes(code.encode_bytes(b"abcdefgh")[:-1])
    ... except recurra.DecodeError as error:
    ...     print(error.blocks, error.partial[:8])
    [4] b'abcdefgh'
    """

    __module__ = "recurra"

    def __init__(
        self,
        message: str,
        blocks: Iterable[int] = (),
        partial: bytes = b"",
        lost: Iterable[tuple[int, int | None]] | None = None,
    ) -> None:
        super().__init__(message)
        self.blocks = list(blocks)
        self.partial = partial
        self.lost = None if lost is None else list(lost)


class LimitError(RecurraError, ValueError):
    """A call would cost more than a limit allows: see ``set_limits``.

    ``limit`` is the limit's name, ``allowed`` its value, and ``size`` the least the call needs.

    >>> try:
    ...     recurra.Recurrence.fibonacci()[10**18]
    ... except recurra.LimitError as error:
    ...     print(error.limit, error.size > error.allowed)
    memory True
    """

    __module__ = "recurra"

    def __init__(self, message: str, limit: str = "", size: float = 0.0, allowed: int = 0) -> None:
        super().__init__(message)
        self.limit = limit
        self.size = size
        self.allowed = allowed
