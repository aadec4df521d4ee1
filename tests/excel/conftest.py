import pytest

import snailxl
from tests.excel.support.books import case, input_block


@pytest.fixture(scope="session")
def plain():
    return case("plain")


@pytest.fixture(scope="session")
def plain_block(plain):
    return input_block(plain)


@pytest.fixture(scope="session")
def _plain_books(plain, tmp_path_factory):
    folder = tmp_path_factory.mktemp("plain")

    def built(linked):
        path = folder / f"{linked}.xlsx"
        if not path.exists():
            snailxl.build(plain, path, linked=linked)
        return path.read_bytes()

    return built


@pytest.fixture
def plain_book(_plain_books, tmp_path):
    """Gives a fresh copy of the plain wall's workbook."""

    def copy(*, linked=False):
        path = tmp_path / "Wall 1.xlsx"
        path.write_bytes(_plain_books(linked))
        return path

    return copy
