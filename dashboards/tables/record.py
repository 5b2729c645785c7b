"""One stored test, as tables and as plain data."""

from dataclasses import asdict, replace
from typing import Any

from dashboards.tables import Heading, Table, table
from dashboards.tables.strength import LANDMARKS
from dashboards.translations import Locale
from labdata.checks import check_record
from labdata.records import Record
from labdata.reduction import group_starts, stiffness
from labdata.sheet.specimen import ResultsKeys
from labdata.store import Store
from model.messages import at, msg

MOST_ROWS = 25


def record_data(record: Record, store: Store) -> dict[str, Any]:
    """All that is stored of a test but its raw channels."""
    curves = record.curves
    data: dict[str, Any] = {
        "id": record.id,
        "revision": record.revision,
        "simulated": record.sheet.simulated,
        "sheet": record.sheet.text,
        "files": [
            {"name": name, "sha256": sha, "original": str(store.original(sha))}
            for name, sha in record.files.items()
        ],
        "warnings": [*record.warnings, *map(str, check_record(record))],
        "twist": [],
        "results": record.sheet.results and record.sheet.results.model_dump(),
        "widths": asdict(record.widths) if record.widths else None,
    }
    if curves:
        data |= {
            "stages": curves.stages,
            "torque": curves.torque,
            "first_loading": curves.loading,
            "service": curves.service,
        }
        data["twist"] = [
            {"name": b.name, "stiffness": stiffness(curves, b), "twist": curves.twist[b.name]}
            for b in record.sheet.twist
        ]
        data["slip"] = [{"channel": name, "slip": slip} for name, slip in curves.slip.items()]
    return data


def _observed(record: Record, locale: Locale) -> Table:
    results, keys = record.results, [key for key in LANDMARKS if key in ResultsKeys.model_fields]
    columns = [*(LANDMARKS[key] for key in keys), msg("Remarks")]
    row = [*(getattr(results, key) for key in keys), results.failure or None]
    return table(locale, "observed", "", columns, [row])


def record_tables(record: Record, locale: Locale) -> list[Table]:
    """The reduced readings (of a logged record, an even sample), and what was observed."""
    title = (
        msg("{}, revision {}", record.id, record.revision) + " (simulated)" * record.sheet.simulated
    )
    made = []
    if curves := record.curves:
        shown = group_starts(len(curves.torque), MOST_ROWS).tolist()
        values = [curves.torque, *curves.twist.values(), *curves.slip.values()]
        columns: list[Heading] = [msg("Stage"), (msg("Torque"), "torque", 4)]
        columns += [(msg("Twist {}", name), "rotation", 4) for name in curves.twist] + [
            (msg("Slip {}", name), "length") for name in curves.slip
        ]
        parts = [
            "service"
            if curves.service[i]
            else msg("first loading")
            if curves.loading[i]
            else "other"
            for i in shown
        ]
        rows = [
            [curves.stages[i], *(float(v[i]) for v in values), part, curves.notes[i]]
            for i, part in zip(shown, parts, strict=True)
        ]
        note = msg("{} of {} points are shown.", len(shown), len(curves.torque)) * (
            len(shown) < len(curves.torque)
        )
        made.append(
            replace(
                table(locale, "points", "", [*columns, "Part", msg("Note")], rows, note),
                title=title,
            )
        )
        stiff = [[base.name, stiffness(curves, base)] for base in record.sheet.twist]
        made.append(
            table(
                locale,
                "stiffness",
                msg("Over the service range"),
                [msg("Base"), ("Stiffness", "stiffness", 4)],
                stiff,
            )
        )
    if widths := record.widths:
        cracks = zip(widths.moment.tolist(), widths.crack, widths.width.tolist(), strict=True)
        made.append(
            replace(
                table(
                    locale,
                    "widths",
                    "",
                    [(msg("Moment"), "moment"), "Crack", ("Width", "length")],
                    cracks,
                ),
                title=title,
            )
        )
    if record.sheet.results:
        made.append(replace(_observed(record, locale), title=at(title, msg("observed results"))))
    return made
