"""What a diagnosis consists of."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from lehrmodul._language import Text


@dataclass(frozen=True)
class Finding:
    """A recognised mistake. ``values`` fill the placeholders of ``explanation``."""

    id: str
    explanation: Text
    values: Mapping[str, str | Text] = field(default_factory=dict)
    section: str | None = None
    # The parts of the result that it concerns, if not the whole.
    outputs: tuple[str, ...] = ()
    # A declared mistake that fits every result needs no failing input to make its point.
    complete: bool = False
    # The student's own code that it is about, shown as preformatted text.
    quote: str | Text = ""

    def quotation(self, lang: str) -> str:
        return self.quote(lang) if isinstance(self.quote, Text) else self.quote

    def text(self, lang: str) -> str:
        values = {
            name: value(lang) if isinstance(value, Text) else value
            for name, value in self.values.items()
        }
        text = self.explanation(lang, **values)
        return f"{code_list(self.outputs)}: {text}" if self.outputs else text


def code_list(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)
