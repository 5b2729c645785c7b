"""Values in a sheet that are each possible, but do not go together."""

from labdata.checks.finding import Finding, offer
from labdata.labels import lookalikes
from labdata.sheet import Sheet
from model.beam import hooped_size
from model.errors import ModelError
from model.messages import msg
from model.uncracked import is_open, warping_length

#: This many warping lengths from a clamp, it holds back only 5 % of the twist.
REACH = 3
#: A hoop under this share of its concrete's width or height was probably given in another unit.
SMALLEST_HOOP = 0.25


def check_crack_counts(sheet: Sheet) -> list[Finding]:
    """More cracks within a base than their spacing leaves room for."""
    spacing = sheet.cracks.spacing if sheet.cracks else None
    return [
        Finding(
            sheet.id,
            "cracks",
            None,
            None,
            msg(
                "base {} has cracks = {}, which do not fit in {:g} mm at a spacing of {:g} "
                "mm. Mend one of the three.",
                base.name,
                base.cracks,
                base.length,
                spacing,
            ),
            gross=True,
        )
        for base in sheet.twist
        if spacing and (base.cracks or 0) > 1.5 * base.length / spacing + 1
    ]


def check_channel_names(sheet: Sheet) -> list[Finding]:
    """Keys under [channels] that miss their gauge, since its name is typed in another way."""
    used = sheet.used_channels()
    return [
        Finding(
            sheet.id,
            "channel",
            name,
            None,
            msg(
                'the keys of "{}" under [channels] are not used: the name differs in case, '
                "spaces or alphabet.",
                typed,
            ),
            advice=msg('If they are meant for this gauge, write "{}" there.', name),
            gross=True,
        )
        for same in lookalikes([*used, *sheet.channels])
        for name in same
        for typed in same
        if name in used and typed not in used and sheet.channels[typed] != sheet.channels.get(name)
    ]


def check_prisms(sheet: Sheet) -> list[Finding]:
    """A prism's modulus that is under half or over twice the concrete's."""
    if not (sheet.concrete and sheet.concrete.prism_moduli):
        return []
    modulus = sheet.beam().concrete.modulus
    off = [prism for prism in sheet.concrete.prism_moduli if not 0.5 < prism / modulus < 2]
    sound = {"prism_moduli": [f"{p:g} MPa" for p in sheet.concrete.prism_moduli if p not in off]}
    return [
        Finding(
            sheet.id,
            "prism",
            None,
            None,
            msg(
                "a prism has {:g} GPa where the concrete has {:g}: a slipped decimal point, or "
                "another unit?",
                prism / 1000,
                modulus / 1000,
            ),
            advice=msg("If so, mend concrete.prism_moduli."),
            offers=(offer(sheet.id, msg("leave out the prisms that are off"), concrete=sound),),
        )
        for prism in off
    ]


def check_hoop(sheet: Sheet) -> list[Finding]:
    """A hoop that encloses only a small part of the section."""
    if not sheet.stirrups:
        return []
    section = sheet.section.build()
    width, height = hooped_size(section, hoop := sheet.stirrups.build(section, sheet.steel))
    if min(hoop.width / width, hoop.height / height) >= SMALLEST_HOOP:
        return []
    problem = msg(
        "the hoop's centre line is only {:g} x {:g} mm, in concrete of {:g} x {:g} mm. Check its "
        "unit, and the cover.",
        hoop.width,
        hoop.height,
        width,
        height,
    )
    return [Finding(sheet.id, "hoop", None, None, problem)]


def check_clamp(sheet: Sheet) -> list[Finding]:
    """Bases on an open section, which a clamp stiffens, that do not say how far the clamp is."""
    bases = [base.name for base in sheet.twist if base.clamp_distance is None and not base.exclude]
    if not (bases and is_open(sheet.section.build())):
        return []
    try:
        reach = REACH * warping_length(sheet.beam())
    except ModelError:
        return []
    problem = msg(
        "the distance from the clamp is not given for {}. This section is open, so a clamp "
        "within about {:.0f} mm makes it read too stiff.",
        ", ".join(bases),
        round(reach, -1),
    )
    advice = msg("Give clamp_distance in each [[twist]] table, and the fit corrects for it.")
    return [Finding(sheet.id, "clamp", None, None, problem, advice=advice)]
