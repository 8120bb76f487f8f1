"""The one place where a user's text file is decoded."""

import codecs
import re
import unicodedata
from pathlib import Path

from ..errors import InputError

_UTF8_ACCENT = re.compile(rb"\xc3[\x81-\xbf]|\xc2[\xb0-\xbf]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def check_file(path: Path, limit_mb: float | None = None) -> None:
    """Refuse a path that is no file, or is past the size limit."""
    if not path.is_file():
        raise InputError(
            f"{path}: there is no such file. Check the name and the folder.",
            f"{path}: el archivo no existe. Revise el nombre y la carpeta.",
        )
    if limit_mb is not None and path.stat().st_size > limit_mb * 1e6:
        raise InputError(
            f"{path}: the file is over the limit of {limit_mb:g} MB. Keep only the part that the line needs.",
            f"{path}: el archivo supera el límite de {limit_mb:g} MB. Deje solo la parte que necesita la línea.",
        )


def read_text(path: Path, limit_mb: float) -> str:
    """The text of a UTF-8, UTF-16 or Windows-1252 file, with every line ending as a newline."""
    check_file(path, limit_mb)
    try:
        data = path.read_bytes()
        text = data.decode(_encoding(data))
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read ({error.strerror}). Close it in other programs and check its permissions.",
            f"{path}: no se puede leer ({error.strerror}). Ciérrelo en otros programas y revise sus permisos.",
        ) from error
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}, line {line}: this is not readable text, or it mixes encodings. Save it as UTF-8.",
            f"{path}, línea {line}: no es texto legible, o mezcla codificaciones. Guárdelo como UTF-8.",
        ) from error
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a\x00")


def composed(text: str) -> str:
    """With each accented letter as one character. Text from macOS or a PDF may have it as two."""
    return unicodedata.normalize("NFC", text)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # UTF-8 with a stray byte is damaged, and reading it as Windows-1252 would garble every accent.
        return "utf-8" if _UTF8_ACCENT.search(data) else "cp1252"
    return "utf-8"
