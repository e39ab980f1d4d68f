"""Reliability functions for spreadsheets. The worksheet functions are in `xlreliab.functions`."""

from xlreliab.errors import FileError, InputError, NoResultError, UpstreamError, XlreliabError

__version__ = "0.1.0"
__all__ = ["FileError", "InputError", "NoResultError", "UpstreamError", "XlreliabError"]
