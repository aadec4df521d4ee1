"""LibreOffice as a second, independent spreadsheet program, and poppler to read what it prints."""

import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

# 0 is "always recalculate on loading", and 1 is "never".
_SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>{mode}</value></prop>
</item>
</oor:items>
"""


class LibreOffice:
    """Each call starts one process for all its files, and returns new files in the same order."""

    def __init__(self, program: Path, folder: Path) -> None:
        self._program = program
        self._folder = folder

    def recalculate(self, paths: Iterable[Path]) -> list[Path]:
        """Copies in which LibreOffice has calculated every formula afresh, ignoring the stored values."""
        return self._convert(list(paths), recalculate=True)

    def resave(self, paths: Iterable[Path]) -> list[Path]:
        """Copies as a user would get by opening and saving, with LibreOffice's default settings."""
        return self._convert(list(paths), recalculate=False)

    def _convert(self, paths: list[Path], *, recalculate: bool) -> list[Path]:
        if not paths:
            return []
        profile = self._folder / "profile"
        (profile / "user").mkdir(parents=True, exist_ok=True)
        settings = _SETTINGS.format(mode=0 if recalculate else 1)
        (profile / "user" / "registrymodifications.xcu").write_text(settings, encoding="utf-8")
        batch = Path(tempfile.mkdtemp(dir=self._folder))
        # Numbered, because files from different folders may have the same name.
        sources = [batch / f"{number}-{path.name}" for number, path in enumerate(paths)]
        for source, path in zip(sources, paths, strict=True):
            source.write_bytes(path.read_bytes())
        command = [self._program, f"-env:UserInstallation={profile.as_uri()}", "--headless", "--norestore"]
        command += ["--convert-to", "xlsx:Calc MS Excel 2007 XML", "--outdir", batch / "out", *sources]
        run = subprocess.run(command, capture_output=True, timeout=120 + 10 * len(paths), check=True)
        results = [batch / "out" / f"{source.stem}.xlsx" for source in sources]
        unread = [path for path, result in zip(paths, results, strict=True) if not result.exists()]
        assert not unread, f"LibreOffice could not convert {unread}: {run.stderr!r}"
        return results


def pdf_pages(pdf: bytes) -> list[str]:
    """The text of each page, laid out as it prints."""
    command = ["pdftotext", "-layout", "-enc", "UTF-8", "-", "-"]
    text = subprocess.run(command, input=pdf, capture_output=True, timeout=60, check=True).stdout
    return text.decode("utf-8").split("\f")[:-1]
