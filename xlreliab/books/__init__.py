"""Template workbooks."""

from collections.abc import Callable
from dataclasses import dataclass

from xlreliab.books import quickstart
from xlreliab.books.book import Book, built


@dataclass(frozen=True)
class Template:
    summary: str
    write: Callable[[Book], None]

    def build(self) -> bytes:
        return built(self.write)


TEMPLATES = {
    "quickstart": Template(
        "From blade failures to a life law, to availability, to a break-even price.", quickstart.write
    ),
}
