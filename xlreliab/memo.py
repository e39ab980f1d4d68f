"""Work that is done once. A refusal is remembered like a result, as it may have taken as long to reach."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar

from xlreliab.errors import NoResultError

T = TypeVar("T")


def _recall(store: dict[str, Any], key: str, compute: Callable[[], T]) -> T:
    if key not in store:
        try:
            store[key] = compute()
        except NoResultError as refusal:
            store[key] = refusal
    if isinstance(store[key], NoResultError):
        raise store[key].with_traceback(None)
    return store[key]


def once(compute: Callable[[], T]) -> Callable[[], T]:
    return functools.partial(_recall, {}, "", compute)


def remembered(method: Callable[[Any], T]) -> Callable[[Any], T]:
    """For a method with no arguments, on a frozen dataclass too."""
    return functools.wraps(method)(lambda self: _recall(self.__dict__, f"{method.__name__}()", lambda: method(self)))
