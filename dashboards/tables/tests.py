"""The tables that list the tests: their beams, results, exclusions and sources."""

from dashboards.tables import Cell, Heading, Table, table, torque_kind
from dashboards.translations import NOTHING, Locale
from fitting.comparison import Analysis, linear_limit
from labdata.records import Retyped
from labdata.sheet import Sheet
from model.messages import msg

_NOT_CALIBRATED = msg("A calibrated value stands here only if its factor is determined or fixed.")


def describe(sheet: Sheet, locale: Locale) -> list[Cell]:
    """A beam's section, bars and cracks in a few words each."""
    beam = sheet.beam()
    size = f" {locale.dimension(beam.section.width)} × {locale.dimension(beam.section.height)}"
    diameters = [bar.diameter for bar in beam.bars]
    bars = " + ".join(
        f"{diameters.count(d)} Ø{locale.dimension(d)}" for d in sorted(set(diameters))
    )
    cracks = None
    if beam.cracks:
        heights = "/".join(locale.dimension(h) for h in dict.fromkeys(beam.cracks.heights))
        cracks = locale.translate("{} at {}", heights, locale.dimension(beam.cracks.spacing))
    shape = "I" if sheet.section.shape == "i" else locale.translate(sheet.section.shape)
    return [shape + size * bool(beam.section.outline), bars or None, cracks]


def _stirrups(sheet: Sheet, locale: Locale) -> Cell:
    if not (hoop := sheet.beam().stirrups):
        return None
    if hoop.diameter and hoop.spacing:
        return "Ø" + locale.translate(
            "{} at {}", *map(locale.dimension, (hoop.diameter, hoop.spacing))
        )
    return f"{locale.dimension(hoop.width)} × {locale.dimension(hoop.height)}"


def specimens(analysis: Analysis, locale: Locale) -> Table:
    limits = {
        test.record.id: (test.stages[row], float(test.torque[row]))
        for test in analysis.twist
        if not test.record.sheet.stirrups and (row := linear_limit(test)) is not None
    }
    rows: list[list[Cell]] = [
        [
            r.id,
            r.sheet.series or None,
            *describe(r.sheet, locale),
            _stirrups(r.sheet, locale),
            r.sheet.beam().concrete.compressive_strength if r.sheet.stirrups else None,
            r.peak_torque,
            *limits.get(r.id, (None, None)),
        ]
        for r in analysis.records
    ]
    kind = torque_kind(max((r.peak_torque or 0 for r in analysis.records), default=0))
    columns: list[Heading] = [
        msg("Test"),
        msg("Series"),
        *(
            locale.heading(text, "length")
            for text in (msg("Section"), msg("Bars"), msg("Cracks"), msg("Stirrups"))
        ),
    ]
    columns += [(msg("Concrete strength"), "stress")]
    columns += [(msg("Peak"), kind), msg("Bends at stage"), (msg("Bends at"), kind)]
    note = msg("A curve bends where its twist stays more than 5 % off the line of its first half.")
    return table(locale, "specimens", msg("Specimens"), columns, rows, note * bool(limits)).filled()


def stiffness(analysis: Analysis, locale: Locale) -> Table:
    rows: list[list[Cell]] = [
        [
            t.record.id,
            c.base.name,
            c.base.cracks or 0,
            c.stiffness,
            c.stiffness_before,
            c.stiffness_after,
        ]
        for t in analysis.twist
        for c in t.bases
    ]
    columns: list[Heading] = [msg("Test"), msg("Base"), (msg("Cracks"), "number")]
    columns += [
        (text, "stiffness", 4) for text in (msg("Measured"), msg("As published"), msg("Calibrated"))
    ]
    note = msg("The slope of torque on twist per length over the service range.")
    if all(row[-1] == row[-2] for row in rows):  # nothing was calibrated
        columns, rows = columns[:-1], [row[:-1] for row in rows]
    return table(locale, "stiffness", msg("Stiffness of each gauge base"), columns, rows, note)


def strengths(analysis: Analysis, locale: Locale) -> Table:
    rows: list[list[Cell]] = [
        [
            r.id,
            r.peak,
            r.first_crack,
            r.before,
            r.after if r.calibrated else None,
            r.peak / r.before,
        ]
        for r in analysis.strengths
    ]
    torques = (
        msg("Measured peak"),
        msg("First inclined crack, uncalibrated"),
        msg("Failure, uncalibrated"),
        msg("Failure, calibrated"),
    )
    columns: list[Heading] = [
        msg("Test"),
        *((text, "torque") for text in torques),
        (msg("Peak / uncalibrated"), "number"),
    ]
    note = _NOT_CALIBRATED * any(not row.calibrated for row in analysis.strengths)
    return table(locale, "strength", msg("Tests to failure"), columns, rows, note)


def widths(analysis: Analysis, locale: Locale) -> Table:
    rows: list[list[Cell]] = [
        [
            r.id,
            moment,
            own,
            before,
            after if r.calibrated else None,
            own / before if before else None,
        ]
        for r in analysis.widths
        for moment, own, before, after in zip(
            r.moment.tolist(), r.measured.tolist(), r.before.tolist(), r.after.tolist(), strict=True
        )
    ]
    columns: list[Heading] = [msg("Test"), (msg("Moment"), "moment")]
    columns += [
        *((text, "length") for text in (msg("Measured"), msg("As published"), msg("Calibrated"))),
        (msg("Measured / published"), "number"),
    ]
    note = _NOT_CALIBRATED * any(not row.calibrated for row in analysis.widths)
    return table(locale, "widths", msg("Mean crack width"), columns, rows, note)


def _retyped(entry: Retyped, locale: Locale) -> list[Cell]:
    place = msg("moment {}, crack {}") if entry.widths else msg("stage {}, gauge {}")
    where = msg(place, entry.stage, entry.channel or NOTHING)
    return [
        locale.translate("{}: {} changed to {}", where, entry.old, entry.new or NOTHING),
        locale.translate("typed again at the bench, {}", entry.time[:16].replace("T", " ")),
    ]


def exclusions(analysis: Analysis, locale: Locale) -> Table:
    rows: list[list[Cell]] = [
        [
            test,
            locale.translate(msg("whole test") if test in analysis.findings else msg("Slip gauge")),
            locale.translate(why),
        ]
        for test, why in analysis.calibration.left_out.items()
    ]
    for record in analysis.records:
        sheet = record.sheet
        rows += [
            [record.id, locale.translate("base {}", b.name), b.exclude]
            for b in sheet.twist
            if b.exclude
        ]
        rows += [
            [record.id, locale.translate("gauge {}", s.channel), s.exclude]
            for s in sheet.slip
            if s.exclude
        ]
        for fix in sheet.correction:
            keys = fix.model_dump(exclude_defaults=True, exclude={"reason"})
            rows.append(
                [
                    record.id,
                    ", ".join(f"{k} = {v}" for k, v in keys.items()),
                    fix.reason or locale.translate("none given"),
                ]
            )
        for mend in sheet.bending.correction if sheet.bending else ():
            what = [locale.translate("crack {}", mend.crack)]
            what += [locale.quantity(mend.moment, "moment")] * bool(mend.moment)
            what += [
                f"width = {locale.quantity(mend.width, 'length')}" if mend.width else "exclude"
            ]
            rows.append([record.id, ", ".join(what), mend.reason or locale.translate("none given")])
        rows += [[record.id, *_retyped(entry, locale)] for entry in record.retyped]
    return table(
        locale,
        "exclusions",
        msg("Exclusions and corrections"),
        [msg("Test"), msg("What"), msg("Reason")],
        rows,
    )


def sources(analysis: Analysis, locale: Locale) -> Table:
    rows: list[list[Cell]] = [
        [r.id, r.revision, r.sheet.file, name, checksum[:16], r.sheet.notes or None]
        for r in analysis.records
        for name, checksum in r.files.items()
    ]
    columns: list[Heading] = [
        msg("Test"),
        (msg("Revision"), "number"),
        msg("Sheet"),
        msg("File"),
        msg("SHA-256 begins"),
        msg("Notes"),
    ]
    return table(locale, "sources", msg("Files read"), columns, rows)


def stage_notes(analysis: Analysis, locale: Locale) -> Table:
    rows: list[list[Cell]] = [
        [r.id, stage, torque, note]
        for r in analysis.records
        if (c := r.curves) and len(set(c.notes)) > 1
        for stage, torque, note, earlier in zip(
            c.stages, c.torque.tolist(), c.notes, ["", *c.notes], strict=False
        )
        if note and note != earlier
    ]
    return table(
        locale,
        "notes",
        msg("Notes from the journals"),
        [msg("Test"), msg("Stage"), (msg("Torque"), "torque"), msg("Note")],
        rows[:500],
    )
