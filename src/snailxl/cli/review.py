"""Commands for checkers."""

from dataclasses import asdict

import snailxl
from snailxl.cli import options as o
from snailxl.cli.output import exit_unless, print_json, say, say_verdict, wrote


def verify(book: o.Workbook, as_json: o.Json = False) -> None:
    """Recompute a workbook, and list what is out of date, typed over or altered."""
    findings = snailxl.verify(book)
    if as_json:
        print_json({"ok": not findings, "findings": [asdict(finding) for finding in findings]})
    elif findings:
        for finding in findings:
            say(f"{finding.cell}: {finding.kind}: {finding.detail}")
        say_verdict(False, f"the workbook is not what its inputs give ({len(findings)} found).")
    else:
        say("Verified: every formula and stored result is what the inputs give.")
        say("Whether the design passes is on the workbook's summary.")
    exit_unless(not findings)


def checkers_copy(book: o.Workbook, output: o.Output, force: o.Force = False) -> None:
    """Copy a linked workbook so that it needs no add-in. Your own sheets are kept."""
    from snailxl.excel.checkers_copy import checkers_copy as write_copy

    for area in write_copy(book, output, overwrite=force):
        say(f"{area} now holds a value in place of its SN_ call.")
    wrote(output)
