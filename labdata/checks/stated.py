"""Values in a sheet that are each possible, but do not go together."""

from labdata.checks.finding import Finding
from labdata.sheet import Sheet
from model.messages import msg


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
        )
        for base in sheet.twist
        if spacing and (base.cracks or 0) > 1.5 * base.length / spacing + 1
    ]


def check_prisms(sheet: Sheet) -> list[Finding]:
    """A prism's modulus that is under half or over twice the concrete's."""
    if not (sheet.concrete and sheet.concrete.prism_moduli):
        return []
    modulus = sheet.beam().concrete.modulus
    return [
        Finding(
            sheet.id,
            "prism",
            None,
            None,
            msg(
                "a prism has {:g} GPa where the concrete has {:g}: a slipped decimal point, or "
                "another unit? If so, mend concrete.prism_moduli.",
                prism / 1000,
                modulus / 1000,
            ),
        )
        for prism in sheet.concrete.prism_moduli
        if not 0.5 < prism / modulus < 2
    ]
