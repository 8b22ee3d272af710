"""The commands protect, restore and verify. They stream, so memory does not grow with the file."""

import argparse
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from .._errors import DecodeError, InvalidInput
from .._native import ContainerReader, ContainerWriter
from .inputs import name_of, opened, pieces, size_of
from .options import add_command
from .outputs import destination, note, write_text
from .progress import Progress

# How an undamaged container starts.
CONTAINER_MAGIC = b"RECURRA\x1a"

_ZEROS = bytes(1 << 20)


def protect(options: argparse.Namespace) -> int:
    """Wrap any file in a container that survives flipped bits and bursts of damage."""
    writer = ContainerWriter()
    with (
        destination(options.output, binary=True) as output,
        opened(options.file) as file,
        Progress("protect") as progress,
    ):
        if (size := size_of(file)) is not None:
            # A first pass lets every header tell the length, so a lost end can be measured.
            start = file.tell()
            for piece in pieces(file):
                writer.preview(piece)
            file.seek(start)
        for piece in progress.counted(pieces(file), size):
            output.write(writer.feed(piece))
        output.write(writer.finish())
    return 0


def _verified(
    path: Path | None, reader: ContainerReader, progress: Progress
) -> Iterator[tuple[int, bytes]]:
    """The offset and the bytes of each part of the data that comes back."""
    try:
        with opened(path) as file:
            for piece in progress.counted(pieces(file), size_of(file)):
                yield from reader.feed(piece)
        # Damaged stripes wait for the end of the input, so much of the work may be left.
        progress.share = None
        yield from reader.finish()
    except DecodeError as error:
        raise InvalidInput(f"file: {name_of(path)}: {error.cause}", "file") from None


def _condition(reader: ContainerReader) -> str:
    """Whether the data is whole, and how much of the container is damaged."""
    damaged, stored = reader.damage
    amount = f"{damaged} of {stored} stored bits ({100 * damaged / max(stored, 1):.3g}%)"
    if loss := reader.error():
        return loss.cause + f"; {amount} are damaged or unreadable" * bool(damaged)
    repair = f"{amount} were damaged" if damaged else "no stored bit is damaged"
    return f"all {reader.length} bytes are whole; {repair}"


def _write_zeros(output: BinaryIO, count: int) -> None:
    for start in range(0, count, len(_ZEROS)):
        output.write(_ZEROS[: count - start])


def restore(options: argparse.Namespace) -> int:
    """Get a file back from its container. If bytes are lost, say which, with the status 1."""
    reader, written, loss = ContainerReader(measure=True), 0, None
    # A loss ends the block by an exception, so that no file is written.
    with (
        suppress(DecodeError),
        destination(options.output) as output,
        Progress("restore") as progress,
    ):
        if output.isatty():
            progress.end()
        for offset, data in _verified(options.file, reader, progress):
            # Without --partial, a pipe gets the data up to the first loss, and no more.
            if offset == written or options.partial:
                _write_zeros(output, offset - written)
                written = offset + output.write(data)
        loss = reader.error()
        if loss and not options.partial:
            raise loss
        _write_zeros(output, reader.length - written)
    if loss:
        remedy = "zeros stand for lost bytes" if options.partial else "--partial keeps the rest"
        note(f"{name_of(options.file)}: {_condition(reader)}; {remedy}")
    elif reader.damage[0]:
        note(f"{name_of(options.file)}: {_condition(reader)}")
    return int(loss is not None)


def verify(options: argparse.Namespace) -> int:
    """Say whether a container's data is whole, and how much is damaged. A loss has the status 1."""
    reader = ContainerReader(measure=True)
    with Progress("verify") as progress:
        for _ in _verified(options.file, reader, progress):
            pass
    write_text(options.output, f"{_condition(reader)}\n")
    return int(reader.error() is not None)


def add_commands(commands: Any) -> None:
    add_command(commands, "protect", protect, "any file")
    add_command(commands, "restore", restore, "a container").add_argument(
        "--partial", action="store_true", help="write the data even so, with zeros for lost bytes"
    )
    add_command(commands, "verify", verify, "a container")
