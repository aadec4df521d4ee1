"""The docs' examples run, their links lead somewhere, and they name every key and command."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import snailxl
from snailxl.cli import main
from tests.support.surface import commands, input_keys

ROOT = Path(__file__).parents[2]
PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
# These change the user's machine, or need Excel.
_NOT_RUN = ("addin install", "addin uninstall", "addin doctor", "addin selftest")


def text_of(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(page):
    """Each fenced block's language, the file that it is to be saved as, and its text."""
    return re.findall(r"^```(\w*) ?(\S*)\n(.*?)^```", text_of(page), re.MULTILINE | re.DOTALL)


def command_lines(code):
    lines = (part.strip() for line in code.splitlines() for part in line.split("&&"))
    return [line for line in lines if line.startswith("snailxl ") and not line[8:].startswith(_NOT_RUN)]


@pytest.mark.parametrize("page", [page for page in PAGES if any(command_lines(b[2]) for b in blocks(page))])
@pytest.mark.usefixtures("blank_drawings", "one_listed_surface")
def test_examples_run(page, tmp_path, monkeypatch, capsys, request):
    shutil.copytree(ROOT / "workbooks", tmp_path / "workbooks")
    monkeypatch.chdir(tmp_path)
    for language, name, code in blocks(page):
        if name:
            Path(name).write_text(code, encoding="utf-8")
        elif language == "python":
            exec(code, {})
        for line in command_lines(code):
            if "pdf" in line:
                request.getfixturevalue("libreoffice")
            assert main(shlex.split(line, comments=True)[1:]) == 0, (line, *capsys.readouterr())


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
        path = PAGES[page].parent / target if target else PAGES[page]
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


def test_the_readme_lists_every_page():
    assert [page for page in PAGES if f"docs/{page}" not in text_of("README.md")] == ["README.md"]


def test_every_key_of_a_wall_is_documented():
    manual = "".join(map(text_of, ("wall-file.md", "studies.md", "calculators.md")))
    words = {re.findall(r"\w+", key)[-1] for key in input_keys("wall")}
    # The calculators' page gives the horizontal walers as "the same" as the vertical ones.
    assert {word for word in words if f"`{word}`" not in manual} <= {
        "horizontal_walers",
        "horizontal_waler_bar",
    }


def test_every_command_and_python_name_is_documented():
    assert not [
        name for name in commands() if not re.search(rf"[` ]{name.split()[-1]}[` ]", text_of("commands.md"))
    ]
    assert not [name for name in snailxl.__all__ if not re.search(rf"[`.]{name}\b", text_of("python.md"))]
