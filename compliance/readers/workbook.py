"""Excel workbooks, as tab-separated lines."""

import io
import warnings
import zipfile

from compliance import caps
from compliance.errors import InputError
from compliance.readers.files import too_large
from compliance.text import Text

_COLUMNS = 2 * caps.TRACES_PER_FILE


def read_workbook(data: bytes) -> list[list[str]]:
    """The lines of every sheet. A formula gives the value that Excel last stored for it."""
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > caps.EVIDENCE_BYTES:
                raise too_large(caps.EVIDENCE_BYTES)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and charts, which are not read
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets: list[list[str]] = []
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # the stored size is often wrong
                sheets.append([])
                room = caps.WORKBOOK_ROWS - sum(map(len, sheets))
                for row in sheet.iter_rows(values_only=True):
                    if len(sheets[-1]) >= room or any(cell is not None for cell in row[_COLUMNS:]):
                        raise InputError(Text("the workbook is too large", "ブックが大きすぎます"))
                    sheets[-1].append("\t".join(map(_text, row[:_COLUMNS])).rstrip("\t"))
            return sheets
    except InputError:
        raise
    except Exception:  # openpyxl and zipfile raise a dozen unrelated types for a damaged file
        raise InputError(
            Text(
                "not a readable .xlsx workbook; save it as .xlsx or CSV",
                ".xlsx ブックとして読めません。.xlsx 又は CSV で保存してください",
            )
        ) from None


def _text(cell: object) -> str:
    return "" if cell is None else " ".join(str(cell).replace('"', " ").split())
