import pytest

from pwpaint import document
from tests.painting import every_medium


@pytest.fixture(scope="session")
def history():
    return document.rehearse(every_medium())
