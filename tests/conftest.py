import pytest


def pytest_itemcollected(item):
    """A test that needs the built book or a browser is slow without saying so."""
    if {"site", "chromium"} & set(getattr(item, "fixturenames", ())):
        item.add_marker(pytest.mark.slow)
