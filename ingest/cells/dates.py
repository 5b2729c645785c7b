"""Decimals that a spreadsheet has turned into dates, as it does with 1.2 where commas are due."""

import datetime as dt
import re
from collections.abc import Sequence

from model.messages import msg

#: Such a date in a workbook, or as it is shown and saved to CSV: 01.Feb, Jan-25, 1.фев, 46054.
DATE_LIKE = re.compile(
    r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?[-. ]+[^\W\d]{3}|[^\W\d]{3}[-. ]+\d\d|\d{5}"
)
_EPOCH = dt.date(1899, 12, 30)
# A year of two digits is taken to be from 1930 on. These are the days to then, and to 2060.
_SERIALS = range(10959, 58440)


def find_serial_dates(values: Sequence[float | None]) -> set[float]:
    """Whole numbers such as 46054 among decimals below 32: dates that are shown as numbers.

    1.25 becomes the first of January 2025, and 1.2 the first of February of the current year.
    """
    large = {value for value in values if value is not None and abs(value) >= 32}
    if not large or not all(value.is_integer() and int(value) in _SERIALS for value in large):
        return set()
    # A count that passes these values has no fractions, or goes on to other large ones.
    small = {value for value in values if value is not None} - large
    if len(small) < 2 or (all(map(float.is_integer, small)) and values[-1] in large):
        return set()
    years = {date.year for value in large if (date := _EPOCH + dt.timedelta(value)).day != 1}
    return large if len(years) < 2 and min(years, default=2000) >= 2000 else set()


def explain_date(place: str, text: str) -> str:
    """What has happened to a cell, and how to mend it."""
    return msg(
        '{}: "{}" looks like a decimal that Excel has turned into a date, as it turns 1.2 into '
        "1 February. Type it again with the decimal mark that Excel expects.",
        place,
        text,
    )
