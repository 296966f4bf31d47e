import gc

import pytest


@pytest.fixture(autouse=True, scope="module")
def _seldom_collect_garbage():
    """Matplotlib makes so many small objects that the usual collections are costly."""
    usual = gc.get_threshold()
    gc.freeze()
    gc.set_threshold(100_000)
    yield
    gc.set_threshold(*usual)
    gc.unfreeze()
