"""A load test's readings from a CSV file or a sheet."""

from pathlib import Path
from typing import Any

from snailxl.files.input_block import Block
from snailxl.files.records import read_records
from snailxl.model.entries import suggestion
from snailxl.model.keys import Path as KeyPath
from snailxl.model.keys import clean_name, put

_HEADINGS = {
    "load": ("load", "test_load", "force"),
    "time": ("time", "minutes", "time_at_this_load", "hold_time"),
    "movement": ("movement", "head_movement", "displacement", "head"),
    "plate_movement": ("plate_movement", "plate"),
}


def add_readings(block: Block, path: KeyPath, file: Path) -> None:
    """Put a file's readings in place of its name."""
    rows: list[dict[str, Any]] = []
    put(block.data, path, rows)
    for index, record in enumerate(read_records(file, _column, "load")):
        rows.append({})
        for name, source in record.items():
            block.add((*path, index, name), source)


def _column(heading: str) -> str:
    word = clean_name(heading)
    for name, spellings in _HEADINGS.items():
        if word in spellings:
            return name
    raise ValueError(f"unknown column; {suggestion(word, [*_HEADINGS, 'notes'])}")
