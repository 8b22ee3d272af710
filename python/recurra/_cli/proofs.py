"""The command prove."""

import argparse
import re
from typing import Any

from .. import _prove
from .._errors import InvalidInput
from .._prove.definitions import read_sequence
from .options import add_command
from .outputs import write_text
from .progress import Progress

# "P: ...", or a definition that starts with the name, as "P(n) = ..." and "P_n = ..." do.
_NAME = re.compile(r"\s*([^\W\d_]+)\s*(?::|(?=[(\[_]))")


def _sequences(definitions: list[str]) -> dict[str, Any]:
    sequences = {}
    for definition in definitions:
        if (match := _NAME.match(definition)) is None:
            raise InvalidInput('let: start with a name, as in "P: P(n) = 2^n"', "let")
        name, text = match[1], definition[match.end() :] if match[0][-1] == ":" else definition
        if name in sequences:
            raise InvalidInput(f"let: {name} is defined twice", "let")
        try:
            sequences[name] = read_sequence(text.strip())
        except InvalidInput as error:
            error.problem = f"let {name}: {error.cause}"
            raise
    return sequences


def prove(options: argparse.Namespace) -> int:
    """Prove an identity, a congruence or an inequality, or give its least counterexample.

    The status is 0 if the claim holds, 1 if it fails, and 2 if it is not read or not decided.
    """
    with Progress("prove"):
        proof = _prove.prove(options.claim, **_sequences(options.let))
    write_text(options.output, f"{proof}\n")
    return 0 if proof else 1


def add_commands(commands: Any) -> None:
    add = add_command(commands, "prove", prove).add_argument
    add("claim", metavar="CLAIM", help='such as "F(2n) = F(n) L(n)" or "2^n >= n^2 for n >= 4"')
    rule = 'a sequence for the claim, such as "P: P(n) = 2P(n-1) + P(n-2), P(0) = 0, P(1) = 1"'
    add("--let", metavar="DEFINITION", action="append", default=[], help=f"{rule}; may be repeated")
