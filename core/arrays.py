"""Array types, and dataclasses used as tables of arrays."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
# A float or an array that broadcasts with the other arguments; NumPy's own types cannot follow that through.
Values: TypeAlias = Any

Rows = TypeVar("Rows")


def take(rows: Rows, index: Values) -> Rows:
    """Some rows of a dataclass whose arrays all have one row per entry of their last axis."""
    return type(rows)(
        **{name: pick(value, index) if isinstance(value, np.ndarray) else value for name, value in vars(rows).items()}
    )


def pick(values: Array, index: Values) -> Array:
    """`values[..., index]`, but laid out row by row: NumPy's is transposed in memory, which slows all that follows."""
    if isinstance(index, np.ndarray) and index.ndim and index.dtype != bool:
        return values.take(index, axis=-1)
    return values[..., index]


def stack(rows: Sequence[Rows]) -> Rows:
    """One dataclass of arrays from several that each describe one row."""
    return type(rows[0])(**columns_of([vars(row) for row in rows]))


def columns_of(rows: Sequence[Mapping[str, Values]]) -> dict[str, Array]:
    """An array for each name, with the rows on its last axis. A row that is repeated is read only once."""
    distinct = {id(row): row for row in rows}
    numbers = {key: number for number, key in enumerate(distinct)}
    index = np.array([numbers[id(row)] for row in rows])
    columns = {name: np.array([row[name] for row in distinct.values()]) for name in rows[0]}
    return {name: each.transpose(*range(1, each.ndim), 0).take(index, axis=-1) for name, each in columns.items()}


def join(parts: Sequence[Rows]) -> Rows:
    """The rows of several dataclasses of arrays, one after another."""
    names = [name for name, value in vars(parts[0]).items() if isinstance(value, np.ndarray)]
    joined = {name: np.concatenate([getattr(part, name) for part in parts], axis=-1) for name in names}
    return dataclasses.replace(parts[0], **joined)  # type: ignore[type-var]
