"""A notebook that was handed out must grade in every later release."""

from tests.tasks.freeze import FOLDER, facts
from tests.tasks.sheets import every_sheet


@every_sheet
def test_task_names_cell_ids_keys_and_personal_data_are_frozen(sheet):
    advice = f"Record additions with: python -m tests.tasks.freeze {sheet.name}"
    path = FOLDER / f"{sheet.name}.txt"
    assert path.exists(), advice
    frozen, current = set(path.read_text(encoding="utf-8").splitlines()), set(facts(sheet))
    assert not frozen - current, "Released notebooks rely on these. Restore them."
    assert not current - frozen, advice
