"""The cells of a CSV, TXT or XLSX file, before anything is made of them."""

import csv
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

from ..errors import InputError, require
from .text import check_file, composed, read_text

MAX_TABLE_MB = 50
MAX_ROWS = 500_000
_MAX_COLUMNS = 200
_WORKBOOKS = (".xlsx", ".xlsm")
_OTHER_WORKBOOKS = (".xls", ".ods", ".xlsb")
TABLE_SUFFIXES = (".csv", ".txt", ".tsv", ".xyz", ".pnt", *_WORKBOOKS, *_OTHER_WORKBOOKS)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\0"))
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+(?: [(\[][^)\]]*[)\]])?)')

Cell: TypeAlias = str | float
Row: TypeAlias = tuple[int, list[Cell]]  # its number in the file, and its cells without the blank ones at the end


@dataclass(frozen=True)
class Reading:
    """One way to take a file: a sheet of a workbook, or a text split at one delimiter."""

    rows: Callable[[], Iterator[Row]]  # those that are not blank
    sheet: str = ""
    delimiter: str = ""


def readings(path: Path) -> list[Reading]:
    check_file(path, MAX_TABLE_MB)
    if path.suffix.lower() in _WORKBOOKS:
        return _sheets(path)
    with open(path, "rb") as file:
        binary = file.read(4) in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
    if binary or path.suffix.lower() in _OTHER_WORKBOOKS:
        raise _unreadable(path)
    text = read_text(path, MAX_TABLE_MB).translate(_INVISIBLE)
    if text.count("\n") > 2 * MAX_ROWS:
        raise too_many_rows(str(path))
    return [Reading(partial(_split, path, text, delimiter), delimiter=delimiter) for delimiter in ";\t|, "]


def too_many_rows(source: str) -> InputError:
    return InputError(
        f"{source}: the table is over the limit of {MAX_ROWS} rows. Keep only the part that the line needs.",
        f"{source}: la tabla supera el límite de {MAX_ROWS} filas. Deje solo la parte que necesita la línea.",
    )


def _split(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        for number, line in enumerate(io.StringIO(text), 1):
            if cells := _trimmed([quoted or word for quoted, word in _WORD.findall(line)]):
                yield number, cells
        return
    reader, number = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for row in reader:
            # An unclosed quote swallows the rows after it.
            if reader.line_num > number and any(delimiter in cell.partition("\n")[2] for cell in row):
                _check_quotes(text, number, reader.line_num)
            if cells := _trimmed(row):
                yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{path}, row {number}: a quotation mark is not closed, or a cell is too long. Correct that row.",
            f"{path}, fila {number}: hay unas comillas sin cerrar o una celda demasiado larga. Corrija esa fila.",
        ) from error


def _check_quotes(text: str, first: int, last: int) -> None:
    if "".join(text.split("\n", last)[first - 1 : last]).count('"') % 2:
        raise csv.Error


def _sheets(path: Path) -> list[Reading]:
    openpyxl = require("openpyxl")
    try:
        data = io.BytesIO(path.read_bytes())
        if sum(member.file_size for member in zipfile.ZipFile(data).infolist()) > 4e6 * MAX_TABLE_MB:
            raise too_many_rows(str(path))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(data, read_only=True, data_only=True)
    except (zipfile.BadZipFile, zlib.error, OSError, KeyError, ValueError, TypeError, SyntaxError) as error:
        raise _unreadable(path) from error
    shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    return [Reading(partial(_sheet_rows, path, sheet), sheet=sheet.title) for sheet in shown]


def _sheet_rows(path: Path, sheet: Any) -> Iterator[Row]:
    # Some writers state a wrong size, which would cut the table short.
    sheet.reset_dimensions()
    try:
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            if cells := _trimmed(row[:_MAX_COLUMNS]):
                yield number, cells
    except (zipfile.BadZipFile, zlib.error, ValueError, IndexError, SyntaxError) as error:
        raise _unreadable(path) from error


def _trimmed(row: Any) -> list[Cell]:
    cells: list[Cell] = [
        float(cell) if type(cell) in (int, float) else "" if cell is None else composed(str(cell).strip())
        for cell in row
    ]
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def _unreadable(path: Path) -> InputError:
    return InputError(
        f"{path}: cannot be read as a table. Save it as XLSX or CSV, with that extension and no password.",
        f"{path}: no se puede leer como tabla. Guárdelo como XLSX o CSV, con esa extensión y sin contraseña.",
    )
