r"""Decodes the files that people save: UTF-8, UTF-16 or Shift_JIS, with any line ends.

>>> decode("周波数\r\n".encode("cp932"))
'周波数\n'
"""

import codecs
import io
import re
from contextlib import suppress

from compliance.errors import InputError
from compliance.text import Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_PIECE = 1 << 18


def decode(data: bytes, latin_1: bool = False) -> str:
    """The text of a file, with LF line ends. Any bytes are valid Latin-1, so it is tried last and only on request."""
    line = 1
    for encoding in _guess_encodings(data, latin_1):
        try:
            text = data.decode(encoding).lstrip("\ufeff")
        except UnicodeDecodeError as error:
            line = max(line, data.count(b"\n", 0, error.start) + 1)
        else:
            return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
    raise InputError(
        Text(
            "the text is not UTF-8, UTF-16 or Shift_JIS; save it as UTF-8",
            "文字コードが UTF-8、UTF-16、Shift_JIS のいずれでもありません。UTF-8 で保存してください",
        ),
        line=line,
    )


def recode_as_utf_8(data: bytes) -> bytes:
    """Like `decode(data, latin_1=True).encode()`, but a large file is never held as one string."""
    for encoding in _guess_encodings(data, latin_1=True):
        with suppress(UnicodeDecodeError):
            return data if encoding == "utf-8" and b"\r" not in data and data.isascii() else _recode(data, encoding)
    return decode(data, latin_1=True).encode()  # raises, with the line


def _recode(data: bytes, encoding: str) -> bytes:
    decoder = codecs.getincrementaldecoder(encoding)()
    line_ends = io.IncrementalNewlineDecoder(None, translate=True)
    recoded = io.BytesIO()
    for start in range(0, len(data), _PIECE):
        piece, final = data[start : start + _PIECE], start + _PIECE >= len(data)
        # The Shift_JIS codec is slow, and under a Japanese header most files hold only ASCII.
        plain = encoding == "cp932" and piece.isascii() and not decoder.getstate()[0]
        text = line_ends.decode(piece.decode() if plain else decoder.decode(piece, final), final)
        recoded.write((text if recoded.tell() else text.lstrip("\ufeff")).encode())
    return recoded.getvalue()


def _guess_encodings(data: bytes, latin_1: bool) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    head = data[:400]
    even, odd = (head[::2].count(0), head[1::2].count(0)) if 0 in head else (0, 0)
    if max(even, odd) > len(head) / 4:
        return ["utf-16-be" if even > odd else "utf-16-le"]
    if data.isascii():
        return ["utf-8"]
    # Byte B5 after "dB" is the micro sign, although it is a Shift_JIS letter too.
    if re.search(rb"d[Bb]\(?\xb5", data):
        return ["utf-8", "latin-1"]
    return ["utf-8", "cp932", "latin-1"] if latin_1 else ["utf-8", "cp932"]
