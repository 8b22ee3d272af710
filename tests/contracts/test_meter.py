"""The meter stops every long call at a small limit, before the process runs out of memory."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from contracts.subjects import LONG_CALLS

# Each call gets seeded limits, and an address space of 300 MB more than it holds at its start.
UNDER_SMALL_LIMITS = """
import random, resource, sys
import recurra
from contracts.subjects import LONG_CALLS

def cap(size):
    resource.setrlimit(resource.RLIMIT_AS, (size, resource.getrlimit(resource.RLIMIT_AS)[1]))

for name in sys.argv[1:]:
    print(name, flush=True)
    rng, call = random.Random(name), LONG_CALLS[name]()
    with open("/proc/self/statm") as pages:
        cap(int(pages.read().split()[0]) * resource.getpagesize() + 3 * 10**8)
    for memory, work in [(rng.uniform(5, 7), 8.3), (8, rng.uniform(6, 8))]:
        small = {"memory": int(10**memory), "work": int(10**work)}
        try:
            with recurra.limits(**small, search=2**60, factoring=10**15):
                call()
        except recurra.LimitError as error:
            assert error.size > small[error.limit], error
        else:
            sys.exit(f"not stopped under {small}")
    cap(resource.getrlimit(resource.RLIMIT_AS)[1])
"""


@pytest.mark.native
@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on address space")
@pytest.mark.parametrize("part", range(4))
def test_long_calls_under_small_limits_and_a_cap_on_memory(part):
    # With one arena, glibc sets no address space aside for each thread.
    environment = os.environ | {"MALLOC_ARENA_MAX": "1", "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", UNDER_SMALL_LIMITS, *list(LONG_CALLS)[part::4]]
    subprocess.run(command, cwd=Path(__file__).parents[1], env=environment, check=True)
