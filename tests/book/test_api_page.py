"""The reference page keeps up with the package."""

import inspect
import pkgutil
import re

import pytest

import lehrmodul
from tests.book.sources import read_page

MODULES = ("figures", "notebook")
PUBLIC = [name for name in lehrmodul.__all__ if name not in MODULES] + [
    f"{module}.{name}" for module in MODULES for name in getattr(lehrmodul, module).__all__
]


@pytest.mark.parametrize("lang", ["de", "en"])
@pytest.mark.parametrize("name", PUBLIC)
def test_every_public_name_and_argument_is_described(name, lang):
    text = read_page(lang, "api").markdown
    entry = re.search(
        rf"^:::\{{api\}} {re.escape(name)}\n(.+?)^:::$", text, re.DOTALL | re.MULTILINE
    )
    assert entry
    function = pkgutil.resolve_name(f"lehrmodul.{name}")
    if inspect.isfunction(function):
        common = {"replications", *re.findall(r"^`(\w+)`\n: ", text, re.MULTILINE)}
        described = common | set(re.findall(r"`(\w+)`", entry[1]))
        assert set(inspect.signature(function).parameters) <= described
