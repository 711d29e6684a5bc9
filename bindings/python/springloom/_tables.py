"""Columns of pandas, Polars and Arrow tables, fetched by each library's own vectorised calls."""

import abc
import importlib
import importlib.util
import sys
from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._attributes import Attribute, as_texts

SAMPLE_ROWS = 200


def is_from(value: object, module: str, *classes: str) -> bool:
    """Whether `value` is of one of a library's classes, without importing the library."""
    found = (getattr(sys.modules.get(module), name, None) for name in classes)
    return any(isinstance(each, type) and isinstance(value, each) for each in found)


class Table(abc.ABC):
    names: list[Hashable]
    row_count: int

    @abc.abstractmethod
    def values(self, column: int, limit: int | None = None) -> list[Any]:
        """The first values, with None for a missing one."""

    @abc.abstractmethod
    def encode(self, column: int) -> tuple[NDArray[np.int64], list[Any]]:
        """Each row's index into the distinct values, or -1 if it has none; and those values.

        Raises TypeError for a column of lists or the like.
        """

    @abc.abstractmethod
    def numbers(self, column: int) -> NDArray[Any] | None:
        """The column as it is, if NumPy can hold it as numbers."""

    @abc.abstractmethod
    def times(self, column: int) -> list[str] | None:
        """The column as texts, if it holds dates or times. A missing one is empty."""

    def attribute(self, column: int) -> Attribute | None:
        if (numbers := self.numbers(column)) is not None:
            return Attribute.of_array(self.names[column], numbers)
        if (times := self.times(column)) is not None:
            return Attribute.of_objects(self.names[column], times)
        try:
            codes, distinct = self.encode(column)
        except TypeError:
            return None
        attribute = Attribute.of_objects(self.names[column], distinct)
        return None if attribute is None else attribute.take(codes)

    def attributes(self, skipped: list[int]) -> list[Attribute]:
        found = (
            self.attribute(column) for column in range(len(self.names)) if column not in skipped
        )
        return [attribute for attribute in found if attribute is not None]

    def sample(self) -> tuple[list[str], list[list[str]]]:
        """The names and the first rows, as text."""
        heads = (self.values(column, SAMPLE_ROWS) for column in range(len(self.names)))
        rows = [["" if cell is None else cell for cell in row] for row in zip(*heads, strict=True)]
        return as_texts(self.names), [as_texts(row) for row in rows]


class _PandasTable(Table):
    def __init__(self, frame: Any, with_index: bool) -> None:
        self.names, self.row_count = list(frame.columns), len(frame)
        self._columns = [column for _, column in frame.items()]
        index = frame.index
        is_default = index.name is None and index.equals(
            sys.modules["pandas"].RangeIndex(len(index))
        )
        if with_index and not is_default:
            self.names.insert(0, "index" if index.name is None else index.name)
            self._columns.insert(0, index.to_flat_index().to_series())

    def values(self, column: int, limit: int | None = None) -> list[Any]:
        head = self._columns[column].iloc[:limit]
        values = head.to_numpy(object, copy=True)
        values[head.isna().to_numpy()] = None
        return list(values.tolist())

    def encode(self, column: int) -> tuple[NDArray[np.int64], list[Any]]:
        try:
            codes, distinct = self._columns[column].factorize()
        except NotImplementedError as error:
            raise TypeError(error) from None
        return codes.astype(np.int64), distinct.tolist()

    def numbers(self, column: int) -> NDArray[Any] | None:
        series = self._columns[column]
        if series.dtype.kind == "f":
            return np.asarray(series.to_numpy(np.float64, na_value=np.nan))
        is_plain = isinstance(series.dtype, np.dtype) and series.dtype.kind in "biu"
        return np.asarray(series) if is_plain else None

    def times(self, column: int) -> list[str] | None:
        series = self._columns[column]
        if series.dtype.kind not in "mM":
            return None
        return list(series.astype(str).where(series.notna(), "").tolist())


class _PolarsTable(Table):
    def __init__(self, frame: Any) -> None:
        self.names, self.row_count = list(frame.columns), frame.height
        self._columns = frame.get_columns()

    def values(self, column: int, limit: int | None = None) -> list[Any]:
        return list(self._columns[column].slice(0, limit).to_list())

    def encode(self, column: int) -> tuple[NDArray[np.int64], list[Any]]:
        polars, series = sys.modules["polars"], self._columns[column]
        if series.dtype.is_nested() or series.dtype == polars.Object:
            raise TypeError(f"its values are of the type {series.dtype}")
        if series.null_count() == len(series):
            return np.full(len(series), -1), []
        if series.dtype in (polars.Categorical, polars.Enum):
            series = series.cast(polars.String)
        ranks = series.rank("dense").fill_null(0).to_numpy().astype(np.int64)
        return ranks - 1, series.drop_nulls().unique().sort().to_list()

    def numbers(self, column: int) -> NDArray[Any] | None:
        series = self._columns[column]
        is_whole = series.dtype.is_integer() and not series.null_count()
        is_plain = series.dtype.is_float() or (is_whole and "128" not in str(series.dtype))
        return np.asarray(series.to_numpy()) if is_plain else None

    def times(self, column: int) -> list[str] | None:
        series = self._columns[column]
        if not series.dtype.is_temporal():
            return None
        return list(series.dt.to_string().fill_null("").to_list())


class _ArrowTable(Table):
    def __init__(self, table: Any) -> None:
        self.names, self.row_count = list(table.column_names), table.num_rows
        self._columns = table.columns

    def values(self, column: int, limit: int | None = None) -> list[Any]:
        return list(self._columns[column][:limit].to_pylist())

    def encode(self, column: int) -> tuple[NDArray[np.int64], list[Any]]:
        arrow, chunks = sys.modules["pyarrow"], self._columns[column]
        if chunks.null_count == len(chunks):
            return np.full(len(chunks), -1), []
        try:
            if arrow.types.is_dictionary(chunks.type):
                chunks = chunks.cast(chunks.type.value_type)
            encoded = chunks.dictionary_encode().combine_chunks()
        except NotImplementedError:
            raise TypeError(f"its values are of the type {chunks.type}") from None
        codes = encoded.indices.fill_null(-1).to_numpy().astype(np.int64)
        return codes, encoded.dictionary.to_pylist()

    def numbers(self, column: int) -> NDArray[Any] | None:
        types, chunks = sys.modules["pyarrow"].types, self._columns[column]
        is_whole = types.is_integer(chunks.type) and not chunks.null_count
        return np.asarray(chunks.to_numpy()) if is_whole or types.is_floating(chunks.type) else None

    def times(self, column: int) -> list[str] | None:
        types, chunks = sys.modules["pyarrow"].types, self._columns[column]
        if not types.is_temporal(chunks.type) or types.is_interval(chunks.type):
            return None
        return list(chunks.cast("string").fill_null("").to_pylist())


def as_table(value: Any, with_index: bool = False) -> Table | None:
    """`with_index` makes a pandas index the first column, unless it only counts the rows."""
    if is_from(value, "pandas", "DataFrame"):
        return _PandasTable(value, with_index)
    if is_from(value, "polars", "DataFrame", "LazyFrame"):
        return _PolarsTable(value.lazy().collect())
    is_column = (
        is_from(value, "pandas", "Series")
        or is_from(value, "polars", "Series")
        or is_from(value, "pyarrow", "ChunkedArray")
    )
    if is_column or not hasattr(value, "__arrow_c_stream__"):
        return None
    if importlib.util.find_spec("pyarrow") is not None:
        return _ArrowTable(importlib.import_module("pyarrow").table(value))
    if importlib.util.find_spec("polars") is not None:
        return _PolarsTable(importlib.import_module("polars").DataFrame(value))
    raise TypeError(f"reading a {type(value).__name__} needs pyarrow or polars; install either")
