"""Small workbooks for tests, made by other programs than ours."""

import io
import zipfile
from collections.abc import Callable, Mapping
from importlib.util import find_spec
from pathlib import Path

import openpyxl
import xlsxwriter
from PIL import Image

RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
STALE = -99


def written(fill: Callable[[xlsxwriter.Workbook], object]) -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        fill(book)
    return buffer.getvalue()


def workbook(sheets: Mapping[str, Mapping[str, object]], names: Mapping[str, str] | None = None) -> bytes:
    """Cells by address. "{=...}" is a legacy array formula and "~=..." a dynamic one. Results are stale."""

    def fill(book):
        for name, cells in sheets.items():
            sheet = book.add_worksheet(name)
            for address, content in cells.items():
                if str(content).startswith("{="):
                    sheet.write_array_formula(address, content, None, STALE)
                elif str(content).startswith("~="):
                    sheet.write_dynamic_array_formula(address, content[1:], None, STALE)
                elif str(content).startswith("="):
                    sheet.write_formula(address, content, None, STALE)
                else:
                    sheet.write(address, content)
        for name, formula in (names or {}).items():
            book.define_name(name, formula)

    return written(fill)


def with_rows(xml: str) -> bytes:
    """A workbook whose one sheet, S, has exactly these <row> elements."""
    sheet = f'<worksheet xmlns="{MAIN}"><sheetData>{xml}</sheetData></worksheet>'
    return zipped(parts(workbook({"S": {}})) | {"xl/worksheets/sheet1.xml": sheet.encode()})


def parts(data: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(contents: Mapping[str, bytes], compression: int = zipfile.ZIP_DEFLATED) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in contents.items():
            archive.writestr(zipfile.ZipInfo(name), content, compression)
    return buffer.getvalue()


def edited(data: bytes, part: str, old: str, new: str) -> bytes:
    contents = parts(data)
    assert old.encode() in contents[part]
    return zipped(contents | {part: contents[part].replace(old.encode(), new.encode())})


def with_part(data: bytes, name: str, kind: str, xml: str) -> bytes:
    """Add a part under xl/ that the workbook points to. The relationship's id is the file's stem."""
    pointer = f'<Relationship Id="{Path(name).stem}" Type="{RELATIONSHIPS}/{kind}" Target="{name}"/>'
    content_type = f"application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"
    override = f'<Override PartName="/xl/{name}" ContentType="{content_type}"/>'
    data = edited(data, "xl/_rels/workbook.xml.rels", "</Relationships>", f"{pointer}</Relationships>")
    data = edited(data, "[Content_Types].xml", "</Types>", f"{override}</Types>")
    return zipped(parts(data) | {f"xl/{name}": xml.encode()})


def with_links(data: bytes, *files: str) -> bytes:
    """Add external links, numbered from 1, laid out as ECMA-376 describes."""
    references = ""
    for number, file in enumerate(files, 1):
        book = f'<externalBook xmlns:r="{RELATIONSHIPS}" r:id="rId1"/>'
        link = f'<externalLink xmlns="{MAIN}">{book}</externalLink>'
        data = with_part(data, f"externalLinks/externalLink{number}.xml", "externalLink", link)
        target = (
            '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
            f'<Relationship Id="rId1" Type="{RELATIONSHIPS}/externalLinkPath" Target="{file}" '
            'TargetMode="External"/></Relationships>'
        )
        data = zipped(
            parts(data) | {f"xl/externalLinks/_rels/externalLink{number}.xml.rels": target.encode()}
        )
        references += f'<externalReference r:id="externalLink{number}"/>'
    listing = f"<externalReferences>{references}</externalReferences>"
    return edited(data, "xl/workbook.xml", "</sheets>", f"</sheets>{listing}")


def picture(colour: str, kind: str = "PNG") -> bytes:
    buffer = io.BytesIO()
    Image.new("RGB", (8, 8), colour).save(buffer, kind)
    return buffer.getvalue()


def users_workbook() -> bytes:
    """With a chart, an image, a comment and a real macro project: the one that xlwings ships."""
    template = Path(find_spec("xlwings").origin).with_name("quickstart.xlsm")
    macros = parts(template.read_bytes())["xl/vbaProject.bin"]

    def fill(book):
        sheet = book.add_worksheet("Mine")
        sheet.write_column("A1", [1, 2, 3], book.add_format({"bold": True, "num_format": "0.00"}))
        sheet.write_formula("B1", "=SUM(A1:A3)", None, STALE)
        sheet.write_formula("B2", "=SN_DOUBLE(total)", None, STALE)
        sheet.write_comment("A1", "checked")
        sheet.data_validation("A1", {"validate": "decimal", "criteria": ">", "value": 0})
        sheet.insert_image("D2", "logo.png", {"image_data": io.BytesIO(picture("red"))})
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Mine!$A$1:$A$3"})
        sheet.insert_chart("A8", chart)
        book.add_worksheet("Current").write_formula("A1", "=Mine!A2*2", None, 4)
        book.add_worksheet("Notes").write("A1", "my own notes")
        book.define_name("total", "=Mine!$B$1")
        book.add_vba_project(io.BytesIO(macros), is_stream=True)

    return written(fill)


def reopened(data: bytes, *, values: bool = True, **options) -> openpyxl.Workbook:
    """As an independent reader sees it."""
    return openpyxl.load_workbook(io.BytesIO(data), data_only=values, **options)
