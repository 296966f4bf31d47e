import pytest


def pytest_itemcollected(item):
    """A test that needs the built book or a browser is slow without saying so."""
    if {"site", "chromium"} & set(getattr(item, "fixturenames", ())):
        item.add_marker(pytest.mark.slow)


def pytest_collection_modifyitems(items):
    """The book is built first and read last, so that no worker has to wait for it."""
    readers = [item for item in items if "site" in getattr(item, "fixturenames", ())]
    waiting = set(readers[1:])
    items.sort(key=lambda item: (item in waiting, item not in readers[:1]))
