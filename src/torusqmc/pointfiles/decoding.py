"""From a file's bytes to its text."""

import codecs
import re

from torusqmc.errors import TorusError

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
LOOKALIKES = {"\ufeff": "", "\u200b": "", "\xa0": " ", "\u202f": " ", "−": "-", "“": '"', "”": '"'}


def decode(data: bytes) -> str:
    """Return the text with plain line ends, spaces, quotes and minus signs."""
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise TorusError(f"the file is not valid {encoding.upper()}: it is cut off or not text") from None
        # Digits are the same in every code page, so a wrong guess can only garble a title.
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    for lookalike, plain in LOOKALIKES.items():
        text = text.replace(lookalike, plain)
    if control := re.search(r"[\x00-\x08\x0e-\x1f]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise TorusError(f"line {line}: binary data, not text")
    return text


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in MARKED_ENCODINGS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero byte beside each digit.
    for encoding, start in (("utf-16-le", 1), ("utf-16-be", 0)):
        if data[start:200:2].count(0) > 0.4 * len(data[:200]):
            return encoding
    return None
