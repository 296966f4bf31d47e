"""Read ``_config.yml`` and ``_toc.yml`` for one edition."""

from pathlib import Path
from typing import Any

import yaml

from lehrmodul._errors import InputError
from lehrmodul._language import Text


def read_settings(path: Path, lang: str) -> dict[str, Any]:
    """A YAML file in which every "Deutsch | English" is reduced to the half for ``lang``."""
    try:
        settings = yaml.safe_load(path.read_text(encoding="utf-8"))
    except (yaml.YAMLError, UnicodeDecodeError) as error:
        raise InputError(f"{path} is not valid YAML: {' '.join(str(error).split())}") from None
    if not isinstance(settings, dict):
        raise InputError(f"{path} holds no settings.")
    return _in_language(settings, lang)


def page_names(toc: dict[str, Any]) -> list[str]:
    """All pages in reading order."""
    return [toc["root"], *(entry["file"] for part in toc["parts"] for entry in part["chapters"])]


def _in_language(value: Any, lang: str) -> Any:
    if isinstance(value, dict):
        return {key: _in_language(part, lang) for key, part in value.items()}
    if isinstance(value, list):
        return [_in_language(part, lang) for part in value]
    if isinstance(value, str) and " | " in value:
        return Text(*value.split(" | ", 1))(lang)
    return value
