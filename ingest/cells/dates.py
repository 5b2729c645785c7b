"""Decimals that a spreadsheet has turned into dates, as it does with 1.2 where commas are due."""

import re
from collections.abc import Sequence

from model.messages import msg

#: Such a date in a workbook, or as it is shown and saved to CSV: 01.Feb, Jan-25, 1.фев.
DATE_LIKE = re.compile(
    r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?[-. ]+[^\W\d]{3}|[^\W\d]{3}[-. ]+\d\d"
)
# The days from 1900 to the years 2000 and 2060.
_SERIALS = range(36526, 58440)


def find_serial_date(values: Sequence[float | None]) -> int | None:
    """The first whole number such as 46054 among decimals below 32: a date shown as a number."""
    large = {value for value in values if value is not None and abs(value) >= 32}
    if not large or not all(value.is_integer() and int(value) in _SERIALS for value in large):
        return None
    if len(set(values) - large - {None}) < 2 or max(large) - min(large) > 366:
        return None
    return next(at for at, value in enumerate(values) if value in large)


def explain_date(place: str, text: str) -> str:
    """What has happened to a cell, and how to mend it."""
    return msg(
        '{}: "{}" looks like a decimal that Excel has turned into a date, as it turns 1.2 into '
        "1 February. Type it again with the decimal mark that Excel expects.",
        place,
        text,
    )
