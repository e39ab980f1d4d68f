import re

from support import ROOT
from xlreliab.hosts.reference import reference_page


def test_the_reference_page_is_fresh_and_its_examples_work():
    page = reference_page()
    assert not re.search(r"gives `#|\| #[A-Z]", page)
    assert (ROOT / "docs" / "functions.md").read_text(encoding="utf-8") == page, (
        "run: python -m xlreliab.hosts.reference docs/functions.md"
    )
