"""The commands terms, solve and check."""

import sys
from pathlib import Path

import pytest
import recurra
from recurra import Recurrence, to_decimal

RULE = "a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1"
F = Recurrence.fibonacci()


def findings(done):
    assert (done.status, done.errors) == (0, "")
    lines = (line.split(":", 1) for line in done.output.decode().splitlines())
    return {name: value.strip() for name, value in lines}


@pytest.mark.parametrize(
    ("arguments", "lines"),
    [
        ([RULE, -2, 3], "-2 -1,-1 1,0 0,1 1,2 1,"),
        ([RULE, 5, 5], ""),
        ([RULE, "10^18", "--mod", "1000000007"], f"{10**18} 209783453,"),
        ([RULE, "1e5"], f"100000 {to_decimal(F[10**5])},"),
        (["a(n) = a(n-1)/2, a(0) = -1", 0, 3], "0 -1,1 -1/2,2 -1/4,"),
        (["-x/(1-x)^2", 1, 3], "1 -1,2 -2,"),
        (["n^2", 11, 12], "11 121,"),
        (["f(x) = x^2", 11], "11 121,"),
        (["k^2", 0, 5], "0 0,1 1,2 4,3 9,4 16,"),
        (["G.f.: k^2", 1, 3], "1 0,2 1,"),
        (["1/(1-2x)", 3, 5, "--offset", 3], "3 1,4 2,"),
        (["G.f.: x^3/(1-2x)", 3, 5, "--offset", 3], "3 1,4 2,"),
    ],
    ids=range(12),
)
def test_terms_are_the_lines_of_a_b_file(run, arguments, lines):
    assert run("terms", *arguments) == (0, lines.replace(",", "\n").encode(), "")


def test_a_b_file_goes_there_and_back(run):
    assert run("terms", RULE, 3, 2000, "-o", "b000045.txt") == (0, b"", "")
    found = findings(run("solve", "b000045.txt"))
    assert Recurrence.parse(found["recurrence"]) == Recurrence((1, 1), (2, 3), offset=3)
    again = run("terms", "b000045.txt", 3, 2000)
    assert again.output == Path("b000045.txt").read_bytes() and "guess" in again.errors


@pytest.mark.parametrize(
    "source", ["0, 1, 1, 2, 3, 5, 8, ...", RULE, "x/(1-x-x^2)", "G.f.: z/(1 - z - z^2)."]
)
def test_every_kind_of_source(run, source):
    Path("source").write_bytes(f"\ufeff# Fibonacci\r\n{source}\r\n".encode())
    found = findings(run("solve", source))
    assert found == findings(run("solve", "-", given=source.encode()))
    assert found == findings(run("solve", "source"))
    assert (found["signature"], found["generating function"]) == ("(1, 1)", "x/(1 - x - x^2)")
    assert found["growth rate"] == "1.618033988749895" and "sqrt(5)" in found["closed form"]
    assert ("evidence" in found) == source.startswith("0")


def test_a_finding_that_is_out_of_reach_names_its_cause(run):
    found = findings(run("solve", "a(n) = 10^400*a(n-1), a(0) = 1"))
    assert found["growth rate"].endswith("too large for a float")


ROWS = "".join(f"{n} {F[n]}\n" for n in range(1, 10))


@pytest.mark.parametrize(
    "data",
    [
        f"n a(n)\n{ROWS}".encode(),
        f"Fibonacci numbers\nn,term\n{ROWS.replace(' ', ',')}".encode(),
        ROWS.replace("\n", " # checked\r").encode(),
        f"# Erdös\n{ROWS}\x1a".encode(),
        ROWS.encode("utf-16"),
        f"{RULE}  # Fibonacci".encode("utf-16"),
        b"A(x) = x/(1 - x - x^2)",
        ROWS.replace(" ", ",").encode(),
        f"F(n) = F(n-1) + F(n-2), 2026\n\nn;F(n)\n{ROWS.replace(' ', ';')}".encode(),
        "".join(f"{F[n]}\n" for n in range(9)).encode(),
    ],
    ids=range(10),
)
def test_files_as_people_save_them(run, data):
    assert run("terms", "-", 20, given=data)[:2] == (0, b"20 6765\n")


@pytest.mark.parametrize(
    "source",
    [
        "-1,2,-4,8,-16",
        "0 0 0 0",
        "7 1 0 0 0 0 0",
        "1, 0, 2, 0, 4, 0, 8",
        "1/2, 1/3, 2/9, 4/27",
        "a(n) = -a(n-1)/2 + 3*a(n-3) + n, a(-4) = 1, a(-3) = -2/7, a(-2) = 0",
    ],
)
def test_what_solve_prints_can_be_read_back(run, source):
    found = findings(run("solve", source))
    r = Recurrence.parse(found["recurrence"])
    series = found["generating function"].partition(", with")[0]
    assert Recurrence.from_generating_function(series, offset=r.offset).equals(r)
    given = Recurrence.parse(source) if "=" in source else Recurrence.guess(source).recurrence
    assert r == given


@pytest.mark.parametrize("column", ["twos", 3])
def test_a_column_is_chosen(run, column):
    Path("t.csv").write_text("n,ones,twos\n1,1,2\n2,1,4\n3,1,8\n")
    assert run("terms", "t.csv", 10, "--column", column)[:2] == (0, b"10 1024\n")


def test_solve_without_the_extra(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "sympy", None)
    assert "recurra[symbolic]" in findings(run("solve", RULE))["closed form"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", "2, 3, 5, 7, 11, 13, 17, 19"], "give more terms\n"),
        (["solve", "0, 1, 1, 2, 3, 5, and so on"], 'terms: line 1: "and" is not an integer'),
        (["solve", "A000045"], "A000045 is not known"),
        (["terms", "x^2", 0, 5], '"a(x) = x^2" or "G.f.: x^2"'),
        (["solve", "a\n1\n1\n1\n#N/A\n1\n1"], 'line 5: "#N/A" is not an integer'),
        (["solve", "n,a\n0,\n1,\n2,\n3,\n4,\n5,"], "line 2 has no term"),
        (["solve", "n,a,b\n0,1,2\n1,1,4\n2,1,8"], "--column"),
        (["solve", "a(n) = a(n-1) + ) 2"], 'at column 17 (") 2")\n'),
        (["solve", "a(n) = a(n-1) * a(n-2), a(0) = 1, a(1) = 2"], "product"),
        (["solve", "b000045.txt"], "b000045.txt: No such file"),
        (["solve", "1,", "2,", "3"], "in quotes"),
        (["terms", RULE, "10^18"], "use --mod\n"),
        (["terms", RULE, "1.5"], "expected an integer"),
        (["terms", RULE, 5, 4], "stop: "),
        (["terms", RULE, 5, "--mod", 0], "mod: must be at least 1"),
    ],
)
def test_bad_input_gets_one_line(run, arguments, cause):
    assert cause in run(*arguments).refusal()


def text(done, status=0):
    assert (done.status, done.errors) == (status, ""), done
    return done.output.decode()


@pytest.mark.parametrize(
    "source",
    [
        "a(n) = 6a(n-1) - 9a(n-2) + 8n + 4",
        "a(n+1) = 3a(n) + 2b(n), b(n+1) = a(n) + 2b(n), a(0) = 1, b(0) = 2",
        "B(k) = (1+r) B(k-1) - p, B(0) = P",
        "a(n) = sqrt(2) a(n-1) - a(n-2), a(0) = 0, a(1) = 1",
    ],
)
def test_what_is_no_one_rational_sequence_is_solved(run, source):
    solution = recurra.solve(source)
    assert text(run("solve", source)) == f"{solution}\n"
    assert text(run("solve", source, "--steps")) == f"{solution.steps}\n"
    assert f"${text(run('solve', source, '--format', 'latex'))[:-1]}$" == solution._repr_latex_()
    assert "format: " in run("solve", source, "--format", "pari").refusal()
    assert "mod: " in run("solve", source, "--mod", 7).refusal()


def test_values_may_stand_anywhere(run):
    found = findings(run("solve", "a(n) = a(n-1) + a(n-2), a(0) = 0, a(10) = 55"))
    assert found == findings(run("solve", RULE))


@pytest.mark.parametrize(
    ("source", "line"),
    [
        ("a(n) = 2a(n-1) + 1, a(0) = 0", "a_p(n) = A0"),
        ("0 1 3 7 15 31", "x**2 - 3*x + 2 = 0"),
        ("a(n) = 2a(n-1), a(0) = 7, a(1) = 2", "a(n) = 2**n for n >= 1"),
        ("x/(1-x-x^2)", "x = (1 + sqrt(5))/2"),
    ],
)
def test_steps_follow_the_findings(run, source, line):
    found, steps = text(run("solve", source, "--steps")).split("\n\n")
    assert f"{found}\n" == text(run("solve", source)) and f"\n    {line}\n" in steps


@pytest.mark.parametrize("form", ["latex", "oeis", "mathematica", "pari", "sage"])
def test_a_format_is_all_the_output(run, form):
    assert text(run("solve", RULE, "--format", form)).strip() == F.export(form).strip()
    guess = run("solve", "0 1 1 2 3 5 8", "--format", form)
    assert guess.output.decode().strip() == F.export(form).strip() and "guess" in guess.errors


@pytest.mark.parametrize(
    ("source", "mod", "period", "complexity"),
    [
        (RULE, 10, "60", "2"),
        ("000100110101111", 2, "15", "4"),
        ("1001011100", 2, "7", "3"),
        ("a(n) = 3a(n-1) - 2a(n-2), a(0) = 1, a(1) = 2", 12, "2, from n = 2", "1"),
        ("1, 1015568748, 1586005467, 2165703038, 3027450565, 217083232", "2^32", str(2**32), "2"),
    ],
)
def test_a_modulus_gives_the_period_and_the_complexity(run, source, mod, period, complexity):
    found = findings(run("solve", source, "--mod", mod))
    assert (found["period"], found["linear complexity"]) == (period, complexity)
    assert not found.keys() & {"growth rate", "closed form", "asymptotically"}


@pytest.mark.parametrize(
    "claim", ["Period 3: repeat [1, 2, 5]", "LinearRecurrence[{0,0,1},{1,2,5}]"]
)
def test_a_claim_without_indices_starts_with_the_terms(run, claim):
    Path("b.txt").write_text("1 1\n2 2\n3 5\n4 1\n5 3\n")
    *wrong, _ = text(run("check", claim, "b.txt"), 1).splitlines()
    assert wrong == ["a(5) is given as 3, but should be 2"]


@pytest.mark.parametrize(
    ("source", "mod", "expected"),
    [("1001011100", 2, "1 0 0 1"), ("0 1 1 2 3 0 3 3", 5, "3 1 4 0"), ("2^n", 1, "0 0 0 0")],
)
def test_terms_reads_its_source_modulo_the_modulus(run, source, mod, expected):
    done = run("terms", source, 7, 11, "--mod", mod)
    assert (done.status, done.output.decode().split()[1::2]) == (0, expected.split())


def test_one_wrong_term_is_named(run):
    terms = F[0:14]
    assert "one wrong term?" not in findings(run("solve", str(terms)))
    for index in range(14):
        changed = str([term + (i == index) for i, term in enumerate(terms)])
        done = run("solve", changed)
        said = done.refusal() if done.status else findings(done)["one wrong term?"]
        assert f"if a({index}) is {F[index]} and not {F[index] + 1}, the terms obey {F}" in said


@pytest.mark.parametrize("claim", [RULE, "Fibonacci(n)", "x/(1-x-x^2)", "a(n) = a(n-1) + a(n-2)"])
def test_check_lists_every_term_that_disagrees(run, claim):
    *wrong, verdict = text(run("check", claim, "0 1 1 2 4 5 8 13 21 35"), 1).splitlines()
    assert wrong == ["a(4) is given as 4, but should be 3", "a(9) is given as 35, but should be 34"]
    assert verdict.startswith(
        "2 of 8 terms" if claim.endswith("n-2)") else "2 of 10 terms disagree"
    )
    Path("b.txt").write_text(ROWS)
    assert text(run("check", claim, "b.txt")).startswith("none of ")
    assert text(run("check", claim, "-", "--offset", 5, given=b"5 8 13 21")).startswith("none of ")
    assert text(run("check", claim, "0 1 1 2 3 0 3 3", "--mod", 5)).startswith("none of ")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check", "a(n) = a(n-1) + a(n-2)", "1, 2"], "none is left to check"),
        (["check", "-", "-"], "only one"),
        (["check", "n!", "1 1 2 6"], "text: "),
        (["check", "n", "1, 2, three"], "terms: "),
        (["solve", RULE, "--steps", "--mod", 5], "steps: "),
        (["solve", RULE, "--format", "maple"], "invalid choice"),
        (["solve", RULE, "--mod", 1], "mod: must be at least 2"),
        (["solve", "a(n) = 2a(n-1), a(0) = 1, a(3) = 9"], "contradicts"),
    ],
)
def test_refusals_of_the_options(run, arguments, cause):
    assert cause in run(*arguments).refusal()


def test_a_general_solution_without_the_extra(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "sympy", None)
    assert "recurra[symbolic]" in run("solve", "a(n) = 2a(n-1)").refusal()
