"""The one place that turns a user's file into text."""

import codecs
import re
from pathlib import Path

from .errors import InputError

MEGABYTE = 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ODD_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u3000\x0b\x0c]")
_INVISIBLE = re.compile("[\ufeff\u200b\x1a]")
_NOT_UTF_8 = re.compile("[\udc80-\udcff]")
_WHOLE_NUMBER = re.compile(r"([+-]?[0-9]{1,18})(\.0*)?")


def read_text(path: Path, max_megabytes: int) -> str:
    """The file's text with plain newlines and spaces, however it was saved."""
    try:
        with path.open("rb") as file:
            data = file.read(max_megabytes * MEGABYTE + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None
    except ValueError as error:
        raise InputError(f"cannot be read: {error}", path) from None
    if len(data) > max_megabytes * MEGABYTE:
        raise InputError(f"larger than the limit of {max_megabytes} MB", path)
    text = _decode(data)
    if "\0" in text:
        raise InputError("not a text file; unpack it, or save it as plain text", path)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return _INVISIBLE.sub("", _ODD_SPACES.sub(" ", text))


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    start = data[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 4 and 0 not in start[1 - offset :: 2]:
            return data.decode(encoding, "replace")
    # All data is ASCII, so a wrong code page can only garble a comment or a display name.
    text = data.decode("utf-8", "surrogateescape")
    return _NOT_UTF_8.sub(lambda m: bytes([ord(m[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def whole_number(text: str) -> int | None:
    """Read in decimal, so that 010 is ten; a spreadsheet's 8.0 is eight."""
    match = _WHOLE_NUMBER.fullmatch(text.strip())
    return int(match[1]) if match else None
