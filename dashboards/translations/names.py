"""What things are called in tables and figures."""

from dashboards.translations.locale import Locale
from fitting.estimates import SOLID_METHODS, Calibration, Estimate
from model.messages import msg

COEFFICIENTS = {
    "knag": "Knag",
    "bearing_factor": msg("Bearing factor"),
    "modulus_factor": msg("Modulus factor"),
    "angle": msg("Angle of the stepped model"),
    "strength_factor": msg("Strength factor"),
    "spacing_factor": msg("Crack-spacing factor"),
    "from_widths": msg("Crack-width variation, from widths"),
    "from_twist": msg("Variation between cracks, from twist"),
}
CROSS_CHECK = {
    "knag": msg("Knag of the dowels, by the solid model"),
    "bearing_factor": msg("Bearing factor, by the solid model"),
    "rigid_knag": msg("Knag of the published method"),
}
#: The variation from twist, by what it is the variation of.
FROM_TWIST = {
    "width": msg("Crack-width variation, from twist"),
    "compliance": msg("Variation of the cracks' compliance, from twist"),
}
SHARES = {
    "concrete_torsion": msg("Concrete in torsion"),
    "concrete_shear": msg("Concrete in shear"),
    "bar_torsion": msg("Bars in torsion"),
    "dowels": msg("Dowels"),
}
RESULTS = {
    "stiffness": msg("Torsional stiffness"),
    "stiffness_ratio": msg("Torsion: cracked / uncracked"),
    "stiffness_ratio_low": msg("95 % from"),
    "stiffness_ratio_high": msg("95 % to"),
    "dowel_x": msg("Dowel force Qx"),
    "dowel_z": msg("Dowel force Qz"),
    "concrete_shear_force": msg("Concrete's shear force Qb"),
    "concrete_share": msg("Concrete's share"),
    "slip": msg("Slip"),
    "crack_rotation": msg("Crack rotation"),
    "knag": "Knag",
    "first_crack_torque": msg("First inclined crack"),
    "failure_torque": msg("Failure torque"),
    "crack_height": msg("Crack height"),
    "crack_spacing": msg("Crack spacing"),
    "bending_stiffness": msg("Bending stiffness"),
    "bending_stiffness_ratio": msg("Bending: cracked / uncracked"),
}
THEORIES = {"truss": msg("Softened truss"), "ec2": "EN 1992", "aci": "ACI 318"}
TORQUES = {"peak_torque": msg("Peak torque"), "cracking_torque": msg("Cracking torque")}
SWEEPS = {
    "crack-height": msg("Crack height"),
    "spacing": msg("Crack spacing"),
    "diameter": msg("Bar diameter"),
    "moment": msg("Bending moment"),
}


#: Keys and choices that are also shown as words. Listing them puts them into the catalogues.
WORDS = (
    *(
        msg("rectangle"),
        msg("tee"),
        msg("box"),
        msg("circle"),
        msg("tube"),
        msg("polygon"),
        msg("given"),
        msg("hollow-core"),
    ),
    *(msg("exact"), msg("rectangles"), msg("before"), msg("after")),
    *(msg("bar diameter"), msg("crack height"), msg("load")),
    *(msg("size"), msg("concrete strength"), msg("reinforcement")),
)
#: The groups that are not named by the user.
_GROUPS = (msg("uncracked beams"), msg("assumed"), msg("measured"))


def coefficient(locale: Locale, key: str) -> str:
    """The title of an estimate such as "knag[A]"."""
    name, bracket, group = key.partition("[")
    title, group = locale.translate(COEFFICIENTS[name]), group[:-1] or msg("no group")
    group = locale.translate(next((own for own in _GROUPS if own == group), msg("{}", group)))
    return f"{title} ({group})" if bracket else title


def in_calibration(locale: Locale, calibration: Calibration, key: str) -> str:
    """The same, with what this calibration's Knag and variation from twist stand for."""
    check, method = calibration.cross_check, calibration.settings.method
    if key == "from_twist":
        return locale.translate(FROM_TWIST[calibration.twist_measures])
    if key == "knag" and check and method in ("knag", *SOLID_METHODS):
        return locale.translate(CROSS_CHECK["rigid_knag" if method == "knag" else "knag"])
    return coefficient(locale, key)


def theory(key: str) -> str:
    """The title of a theory of strength."""
    return THEORIES.get(key, key)


def kind(key: str) -> str:
    """The kind of quantity that an estimate is."""
    return "angle" if key.partition("[")[0] == "angle" else "number"


def estimates(calibration: Calibration) -> dict[str, Estimate]:
    """Every estimate by its key, Knag first."""
    variations = {"from_widths": calibration.from_widths, "from_twist": calibration.from_twist}
    return {"knag": calibration.knag} | calibration.coefficients | variations
