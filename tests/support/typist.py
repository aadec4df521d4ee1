"""Typing into workbooks that are open in LibreOffice, and reading every cell after each change.

One process does all the typing, so a set of inputs costs a recalculation and not a start-up.
"""

import os
import subprocess
from dataclasses import dataclass
from xml.sax.saxutils import escape

_MACRO = """
Sub Run
  On Error GoTo Finish
  Dim hidden(0) As New com.sun.star.beans.PropertyValue
  hidden(0).Name = "Hidden" : hidden(0).Value = True
  folder = ConvertToURL(Environ("TYPIST_FOLDER"))
  files = createUnoService("com.sun.star.ucb.SimpleFileAccess")
  jobs = createUnoService("com.sun.star.io.TextInputStream")
  jobs.setInputStream(files.openFileRead(folder & "/jobs.txt"))
  shown = createUnoService("com.sun.star.io.TextOutputStream")
  shown.setOutputStream(files.openFileWrite(folder & "/shown.txt"))
  Do While Not jobs.isEOF()
    job = Split(jobs.readLine() & Chr(9), Chr(9))
    Select Case job(0)
    Case "open"
      book = StarDesktop.loadComponentFromURL(job(1), "_blank", 0, hidden())
      book.enableAutomaticCalculation(False)
      book.lockControllers()
      book.addActionLock()
    Case "number", "text"
      cell = book.Sheets.getByName(job(1)).getCellByPosition(CLng(job(3)) - 1, CLng(job(2)) - 1)
      If job(0) = "number" Then cell.setValue(Val(job(4))) Else cell.setFormula(job(4))
    Case "close"
      book.close(True)
    Case "read"
      book.calculateAll()
      For Each sheet In book.Sheets
        used = sheet.createCursor()
        used.gotoEndOfUsedArea(False)
        used.gotoStartOfUsedArea(True)
        failed = sheet.queryFormulaCells(com.sun.star.sheet.FormulaResult.ERROR)
        shown.writeString(sheet.Name & Chr(30) & failed.getRangeAddressesAsString())
        For Each row In used.getDataArray()
          shown.writeString(Chr(30) & Join(row, Chr(31)))
        Next
        shown.writeString(Chr(29))
      Next
      shown.writeString(Chr(28))
    End Select
  Loop
Finish:
  shown.closeOutput()
  StarDesktop.terminate()
End Sub
"""
_LIBRARY = 'xmlns:library="http://openoffice.org/2000/library"'
_PROFILE = {
    # Without this, the first start would put its own macros in place of ours.
    "registrymodifications.xcu": '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
    '<item oor:path="/org.openoffice.Setup/Office"><prop oor:name="ooSetupInstCompleted">'
    "<value>true</value></prop></item></oor:items>",
    "basic/script.xlc": f'<library:libraries {_LIBRARY}><library:library library:name="Standard" '
    'library:link="false"/></library:libraries>',
    "basic/Standard/script.xlb": f'<library:library {_LIBRARY} library:name="Standard">'
    '<library:element library:name="Typist"/></library:library>',
    "basic/Standard/Typist.xba": '<script:module xmlns:script="http://openoffice.org/2000/script" '
    f'script:name="Typist" script:language="StarBasic">{escape(_MACRO)}</script:module>',
}


@dataclass(frozen=True)
class Screen:
    """Every cell as text, a number to 15 digits; and the addresses of those that hold errors."""

    sheets: dict[str, list[list[str]]]
    errors: list[str]

    def __getitem__(self, area):
        return self.sheets[area.sheet][area.row - 1][area.column - 1]


def type_into(program, folder, sessions):
    """A screen for each set of entries in each (workbook, sets). An entry is an area and its value.

    What is typed stays for the sets after it. None clears a cell, and text that starts with = is a formula.
    """
    jobs = []
    for path, sets in sessions:
        jobs.append(f"open\t{path.as_uri()}")
        for entries in sets:
            jobs += [*(_typing(area, value) for area, value in entries), "read"]
        jobs.append("close")
    (folder / "jobs.txt").write_text("\n".join(jobs), encoding="utf-8")
    (folder / "shown.txt").unlink(missing_ok=True)
    for name, text in _PROFILE.items():
        (file := folder / "profile" / "user" / name).parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text, encoding="utf-8")

    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--norestore", "macro:///Standard.Typist.Run"]
    environment = os.environ | {"TYPIST_FOLDER": str(folder), "LC_ALL": "C.UTF-8"}
    subprocess.run(command, env=environment, capture_output=True, timeout=300, check=True)
    screens = (folder / "shown.txt").read_text(encoding="utf-8").split("\x1c")[:-1]
    assert len(screens) == jobs.count("read")
    return list(map(_screen, screens))


def _typing(area, value):
    kind = "number" if isinstance(value, int | float) else "text"
    if isinstance(value, str) and not value.startswith("="):
        value = f"'{value}"
    return "\t".join(map(str, (kind, area.sheet, area.row, area.column, "" if value is None else value)))


def _screen(text):
    sheets = [sheet.split("\x1e") for sheet in text.split("\x1d")[:-1]]
    return Screen(
        {name: [row.split("\x1f") for row in rows] for name, _, *rows in sheets},
        [errors for _, errors, *_ in sheets if errors],
    )
