"""The verification manual, and the command that runs its cases."""

from dataclasses import replace

import typer
from typer.testing import CliRunner

from scripts.verification_manual import PAGE, render
from snailxl import verification
from snailxl.cli.selfcheck import selfcheck
from snailxl.verification import CALCULATOR_CASES, Comparison, Expected


def run_selfcheck(*arguments):
    app = typer.Typer()
    app.command()(selfcheck)
    return CliRunner().invoke(app, arguments, env={"COLUMNS": "200"})


def test_the_committed_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == render(), "run: python scripts/verification_manual.py"


def test_selfcheck_passes_on_every_case():
    total = sum(len(case.expected) for case in verification.all_cases())
    run = run_selfcheck()
    assert run.exit_code == 0
    assert f"gives {total} of {total} expected values" in run.output


def test_selfcheck_lists_a_value_that_misses_and_fails(monkeypatch):
    doubled = replace(CALCULATOR_CASES[0], changes={"nails.t_max": 20})
    monkeypatch.setattr(verification, "all_cases", lambda: [doubled])
    run = run_selfcheck()
    assert run.exit_code == 1
    assert "12.57" in run.output
    assert "Mesh steel" not in run.output
    assert "Mesh steel" in run_selfcheck("--all").output


def test_the_tolerance_is_half_the_last_printed_digit():
    printed = Expected("T0", "t0", "6.3")
    verdicts = [Comparison(printed, ours).ok for ours in (6.249, 6.25, 6.35, 6.351, None)]
    assert verdicts == [False, True, True, False, False]
