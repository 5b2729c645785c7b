"""What the columns of a table of specimens hold, from their headers and their units."""

import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ingest.campaign.drafting.roles import PARTS, ROLES
from ingest.campaign.specimens import Heading, Value, is_dash
from ingest.campaign.specimens.table import POWER_OF_TEN, folded
from ingest.campaign.specimens.template import NUMBERS, own_unit
from labdata.units import UnitError, read_unit

#: No bar is thicker, in mm. A larger "d" is the effective depth, or a round section's diameter.
THICKEST_BAR = 50
#: Cyrillic letters that are typed for the Latin ones which they look like.
_LOOKALIKES = str.maketrans("аеорсухіквмнт", "aeopcyxikbmht")


#: Headers that look like a role's and are something else: a theory's value, a cube's strength.
_OTHER = re.compile(r"calc|predict|theor|розрах|расч|теор|cube|куб|shear mod|зсуву|сдвига")
ID = re.compile(
    r"((test|beam|specimen|sample) )?(id|name|mark|label|code|designation|no\.?)|beams?|specimens?"
    r"|samples?|test|(марка|шифр|назва|позначення|маркування|№)( (зразк|балк|образц)\w+)?"
    r"|зразок|балка|образец"
)


def plain(text: str) -> str:
    """A name as it sounds: without case, marks, and the difference between К and K."""
    return folded(text).translate(_LOOKALIKES)


def unit_kind(unit: str | None) -> str | None:
    """What a unit measures; None if there is none, and "other" if it is not known."""
    try:
        return read_unit(unit)[1] if unit else None
    except UnitError:
        return "other"


@dataclass(frozen=True)
class Column:
    """A column of the table, under the name that `[specimens.each]` can call it by."""

    name: str
    heading: Heading
    cells: Sequence[Value]

    @cached_property
    def texts(self) -> list[str]:
        """The cells that hold something."""
        return [cell.text for cell in self.cells if cell.text and not is_dash(cell.text)]

    def _mostly(self, count: int) -> bool:
        return 2 * sum(
            len(NUMBERS.findall(t)) in range(count, 2 * count) for t in self.texts
        ) > len(self.texts)

    @property
    def has_unit(self) -> bool:
        """Whether its header or else its cells give a unit."""
        return bool(self.heading.unit) or all(map(own_unit, self.texts))

    def holds(self, kind: str) -> bool:
        """Whether its unit and its cells suit a role of this kind."""
        unit = unit_kind(self.heading.unit)
        if kind == "text":
            return unit is None
        if kind == "pair":
            return unit in (None, "length") and self._mostly(2)
        return self._mostly(1) and unit in ((None, "other") if kind == "count" else (None, kind))

    def _is_thick(self) -> bool:
        size = read_unit(self.heading.unit)[0] if self.heading.unit else 1.0
        firsts = [found[0] for text in self.texts if (found := NUMBERS.findall(text))]
        return size * statistics.median(float(n.replace(",", ".")) for n in firsts) > THICKEST_BAR

    def role(self) -> str | None:
        """What it holds, if its header says so."""
        words = folded(self.heading.full_name)
        if not self.texts or _OTHER.search(words):
            return None
        name = folded(POWER_OF_TEN.sub("", self.heading.name))
        last = re.sub("[φϕфø⌀∅]", "ø", name) if len(words) < 4 else ""
        symbols = [re.sub(r"[\s_,.'′’]", "", s) for s in (last, name)]
        symbols += [plain(symbol) for symbol in symbols if len(symbol) < 5]
        fitting = {name: role for name, role in ROLES.items() if self.holds(role.kind)}
        by_symbol = [
            n for n, r in fitting.items() if any(re.fullmatch(r.symbols, s) for s in symbols)
        ]
        by_words = [n for n, r in fitting.items() if all(re.search(w, words) for w in r.words)]
        grouped = len(self.heading.levels) > 1  # under "Stirrups", d is theirs
        found = next(iter(by_words + by_symbol if grouped else by_symbol + by_words), None)
        if found in ("bar_diameter", "diameter"):
            if not self._is_thick():
                return "bar_diameter"
            return "bar_depth" if self.heading.name == "d" else "diameter"
        if found in ("width", "height") and re.search(PARTS, words):
            return None
        return found
