import pytest

from lehrmodul import load_dataset


@pytest.fixture
def iris():
    table = load_dataset("iris")
    return table.iloc[:, :4].to_numpy(), table["species"].to_numpy()
