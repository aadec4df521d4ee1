import os

import pytest
from hypothesis import HealthCheck, settings

from snailxl.files.libreoffice import find_libreoffice
from tests.support.office import LibreOffice

# The same examples on every run, and no time limits, which a busy machine would trip.
settings.register_profile(
    "seeded", derandomize=True, max_examples=50, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory: pytest.TempPathFactory) -> LibreOffice:
    """Each pytest-xdist worker has its own temporary folder, and so its own LibreOffice profile."""
    program = find_libreoffice()
    if program is None:
        if os.environ.get("CI"):
            pytest.fail("LibreOffice is not installed, and CI must not skip the tests that need it")
        pytest.skip("LibreOffice is not installed")
    return LibreOffice(program, tmp_path_factory.mktemp("libreoffice"))
