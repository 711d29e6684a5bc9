"""Attributes of nodes or edges, as typed arrays."""

import datetime
import decimal
import enum
import math
import numbers
import pathlib
import uuid
from collections.abc import Hashable, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

# Marks a missing value in an array of whole numbers, as in `arrays.rs`.
MISSING = np.iinfo(np.int64).min

_BOOLEANS = (bool, np.bool_)
_INTEGERS = (numbers.Integral, np.bool_)
_NUMBERS = (numbers.Real, decimal.Decimal, np.bool_)
_TIMES = (datetime.date, datetime.time, datetime.timedelta, np.datetime64)
# Other values, such as lists and shapes, can be huge, and neither colour nor label anything.
_SCALARS = (str, *_NUMBERS, *_TIMES, enum.Enum, pathlib.PurePath, uuid.UUID)


def is_missing(value: object) -> bool:
    return value is None or (isinstance(value, float | np.floating) and math.isnan(value))


def as_texts(values: Sequence[object]) -> list[str]:
    """`str` of each, with lone surrogates escaped, since UTF-8 cannot hold them."""
    texts = list(map(str, values))
    try:
        "".join(texts).encode()
    except UnicodeEncodeError:
        return [text.encode(errors="backslashreplace").decode() for text in texts]
    return texts


class Attribute(NamedTuple):
    """Floats for the kind "number". Else integers, which for "text" are indices into `texts`."""

    name: str
    kind: str
    values: NDArray[Any]
    texts: list[str]

    @classmethod
    def of_array(cls, name: Hashable, values: NDArray[Any]) -> Self | None:
        kind = {"b": "boolean", "i": "integer", "u": "integer", "f": "number"}.get(
            values.dtype.kind
        )
        if kind is None or (kind == "integer" and values.max(initial=0) >= 2**63):
            return cls.of_objects(name, values.tolist())
        dtype = np.float64 if kind == "number" else np.int64
        return cls(as_texts([name])[0], kind, values.astype(dtype), [])

    @classmethod
    def of_objects(cls, name: Hashable, values: Sequence[Any]) -> Self | None:
        """None unless there is a scalar among the values."""
        name = as_texts([name])[0]
        types = set(map(type, values))
        if types == {str}:
            return cls(name, "text", np.arange(len(values), dtype=np.int64), as_texts(values))
        types = {each for each in types if issubclass(each, _SCALARS)}
        if not types:
            return None

        def are_all(wanted: tuple[type, ...]) -> bool:
            return all(issubclass(each, wanted) for each in types)

        def filled(missing: object) -> list[Any]:
            return [value if type(value) in types else missing for value in values]

        try:
            if are_all(_INTEGERS):
                kind = "boolean" if are_all(_BOOLEANS) else "integer"
                return cls(name, kind, np.array(filled(MISSING), np.int64), [])
            if are_all(_NUMBERS):
                return cls(name, "number", np.array(filled(np.nan), np.float64), [])
        except (OverflowError, TypeError, ValueError):
            pass  # Numbers that fit no array keep their spelling.
        # NaN is how pandas marks a missing text.
        texts = as_texts(["" if is_missing(value) else value for value in filled("")])
        return cls(name, "text", np.arange(len(texts), dtype=np.int64), texts)

    @classmethod
    def of_records(cls, records: Sequence[Mapping[Any, object]]) -> list[Self]:
        """One for each key of these dictionaries."""
        keys = dict.fromkeys(chain.from_iterable(records))
        found = (cls.of_objects(key, [record.get(key) for record in records]) for key in keys)
        return [attribute for attribute in found if attribute is not None]

    @classmethod
    def from_rust(cls, parts: tuple[str, str, bytes, list[str]]) -> Self:
        name, kind, values, texts = parts
        dtype = np.float64 if kind == "number" else np.int64
        return cls(name, kind, np.frombuffer(values, dtype).copy(), texts)

    def to_rust(self) -> tuple[str, str, bytes, list[str]]:
        return self.name, self.kind, self.values.tobytes(), self.texts

    def take(self, rows: NDArray[np.int64]) -> Self:
        """The values in these rows, and a missing one for -1."""
        missing = np.nan if self.kind == "number" else MISSING
        return self._replace(values=np.append(self.values, missing)[rows])

    def to_floats(self) -> NDArray[np.float64]:
        """NaN where a value is missing. Raises ValueError for a text that is no number."""
        if self.kind == "number":
            return self.values
        if self.kind != "text":
            return np.where(self.values == MISSING, np.nan, self.values)
        floats = np.array([*(float(text or "nan") for text in self.texts), np.nan])
        return np.asarray(floats[np.maximum(self.values, -1)])

    def to_objects(self) -> NDArray[Any]:
        """An array of the natural type if no value is missing, and else of objects and None."""
        if self.kind == "number":
            return self.values
        if self.kind == "text":
            return np.asarray(np.array([*self.texts, None], object)[np.maximum(self.values, -1)])
        values, lacks_value = self.values, self.values == MISSING
        values = values.astype(bool) if self.kind == "boolean" else values
        if lacks_value.any():
            values = values.astype(object)
            values[lacks_value] = None
        return values
