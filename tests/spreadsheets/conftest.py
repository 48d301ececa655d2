import pytest

from maintenance.spreadsheets.importing import Options
from tests.spreadsheets.lists import as_text


@pytest.fixture
def load(db, tmp_path):
    """Return a function that imports bytes, or a list of rows, with the given importer."""

    def load_it(importer, content, **options):
        (tmp_path / "upload").write_bytes(
            content if isinstance(content, bytes) else as_text(content)
        )
        return importer(db, tmp_path / "upload", "Importer", Options(**options))

    return load_it
