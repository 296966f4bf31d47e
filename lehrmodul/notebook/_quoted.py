"""The check that ties a number in the text to the code that computes it."""

from decimal import Decimal, InvalidOperation
from typing import SupportsFloat

from lehrmodul._errors import InputError

# A value exactly between two roundings may be quoted as either, whatever its binary form.
_HALF = Decimal("0.500000001")


def quoted(text: str, value: SupportsFloat) -> None:
    """Fail with an `AssertionError` unless ``value`` rounds to ``text``.

    The digits of ``text`` set the precision. It may have an exponent, as in ``"8.3e-16"``, or
    be a percentage, as in ``"14.3%"`` for the value 0.1426.

    Examples
    --------
    >>> quoted("0.157", 0.15690489)
    """
    written = _parse(text)
    computed = Decimal(float(value)) * (100 if text.endswith("%") else 1)
    last_digit = Decimal(1).scaleb(int(written.as_tuple().exponent))
    if not computed.is_finite() or abs(computed - written) > _HALF * last_digit:
        raise AssertionError(f"The text says {text}, but the code gives {float(value):.10g}.")


def _parse(text: str) -> Decimal:
    try:
        number = Decimal(text.removesuffix("%").replace("−", "-"))
        if number.is_finite():
            return number
    except (AttributeError, InvalidOperation):
        pass
    raise InputError(f'quoted needs the number as text, such as "0.157" or "5%", not {text!r}.')
