"""Labels of groups that are probably one label, typed in two ways."""

from collections.abc import Iterable

from model.messages import msg

#: Cyrillic capitals that look like Latin ones, as typed on the other keyboard.
_LATIN = str.maketrans("АВСЕНІКМОРТХ", "ABCEHIKMOPTX")


def lookalikes(labels: Iterable[str]) -> list[list[str]]:
    """Each set of labels that differ only in case, spaces or alphabet, the commonest first."""
    counts: dict[str, dict[str, int]] = {}
    for label in labels:
        same = counts.setdefault("".join(label.upper().translate(_LATIN).split()), {})
        same[label] = same.get(label, 0) + 1
    return [sorted(same, key=lambda x: -same[x]) for same in counts.values() if len(same) > 1]


def two_groups(label: str, usual: str) -> str:
    """The warning about two such labels."""
    return msg(
        '"{}" and "{}" differ only in case, spaces or alphabet, and count as two groups.',
        label,
        usual,
    )
