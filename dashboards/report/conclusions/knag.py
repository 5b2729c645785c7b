"""The two values of Knag, what each is good for, and what they rest on."""

from dataclasses import replace

from dashboards.report.conclusions.estimates import stated
from dashboards.translations import Locale, Statement, names
from fitting.comparison import Analysis
from fitting.estimates import DETERMINED, FIXED, SOLID_METHODS, Calibration, CrossCheck
from fitting.twist import MOST_EVIDENCE, MOVES_IT, ONLY_CONTROL
from labdata.remedies import Remedy
from model.messages import msg, sentences

DOWELS, RIGID = names.CROSS_CHECK["knag"], names.CROSS_CHECK["rigid_knag"]
_DECIDES = {
    ONLY_CONTROL: msg(
        "It is the only control, so its modulus is taken for that of all the beams. Test a second "
        "control beam."
    ),
    MOST_EVIDENCE: msg("Most of the evidence comes from it. Repeat such a test."),
    MOVES_IT: msg("Without it, the value lies outside the present interval. Check this test."),
}


def _beside_published(locale: Locale, check: CrossCheck) -> str:
    if check.published_knag is None:
        return ""
    template = (
        msg("The published bearing law gives {} for these beams, which the data allow.")
        if check.knag.holds(check.published_knag)
        else msg("The published bearing law gives {} for these beams, which the data do not allow.")
    )
    return msg(template, locale.digits(check.published_knag, 2))


def _dowels(locale: Locale, check: CrossCheck) -> Statement:
    factor = check.bearing_factor
    use = msg("This describes the bars in this concrete, so it holds for other sections too.")
    if factor.verdict == DETERMINED:
        ends = (locale.digits(end, 2) for end in (factor.value, factor.low, factor.high))
        use = sentences(use, msg("It stands for a bearing factor of {} ({} to {}).", *ends))
    own = replace(check.knag, reason=factor.reason)
    return stated(locale, DOWELS, own, use, _beside_published(locale, check))


def knag_values(analysis: Analysis, locale: Locale) -> list[Statement]:
    """The dowels' own Knag first, where the cross-check gives it."""
    calibration = analysis.calibration
    check, method = calibration.cross_check, calibration.settings.method
    if all(record.sheet.material for record in analysis.records):
        return []
    if not any(record.sheet.cracks for record in analysis.records):
        lead = locale.translate("Knag: not measured, since no beam has normal cracks.")
        return [Statement(lead)]
    own = stated(locale, "Knag", calibration.knag)
    if check is None:
        return [own]
    rigid = replace(check.rigid_knag, reason="") if check.rigid_knag.identified else None
    use = msg(
        "This constant makes the rigid-section method fit sections like those tested. It absorbs "
        "that method's own error, so do not carry it to other sections."
    )
    published = check.rigid_knag if not rigid or rigid.verdict != DETERMINED else rigid
    said = [_dowels(locale, check), stated(locale, RIGID, published, use)]
    if published.identified and not check.knag.identified:
        said.reverse()
    if said[0].detail == said[1].detail:
        said[1] = replace(said[1], detail=locale.translate("The reason is the same."))
    if method != "knag" and method not in SOLID_METHODS:
        said.append(stated(locale, msg("Knag by the {} method", method), calibration.knag))
    elif calibration.knag.verdict == FIXED or calibration.knag.low != (
        check.rigid_knag.low if method == "knag" else check.knag.low
    ):
        said.append(stated(locale, msg("Knag with your settings"), calibration.knag))
    return said


def _favoured(locale: Locale, calibration: Calibration, check: CrossCheck) -> Statement:
    remedies: tuple[Remedy, ...] = ()
    if check.favoured is None:
        lead = msg("The data do not tell which method is right.")
    elif check.favoured in SOLID_METHODS:
        lead = msg("The data favour the solid model.")
        if calibration.solid and not {"knag", "angle"} & set(calibration.settings.choices):
            keys = {"fit": {"method": check.method}}
            remedies = (Remedy(msg("Use the solid model throughout"), None, keys),)
    else:
        lead = msg("The data favour the {} method.", check.favoured)
    if check.agrees:
        detail = msg("The intervals of the two values of Knag overlap.")
    elif not (check.knag.identified and check.rigid_knag.identified):
        detail = msg("Only one of the two methods gives a value of Knag.")
    else:
        detail = msg("The two values of Knag disagree, so say which one you quote.")
    return Statement(locale.translate(lead), locale.translate(detail), "plain", remedies)


def _friction(analysis: Analysis, locale: Locale) -> list[Statement]:
    fitted = (r for r in analysis.records if r.id not in analysis.calibration.left_out)
    if not any(r.curves and r.sheet.cracks and r.sheet.cracks.kind == "bending" for r in fitted):
        return []
    lead = msg("With cracks from bending, Knag includes the friction in the cracks.")
    detail = msg(
        "Rough crack faces carry torque too, and twist cannot tell that from the work of the "
        "dowels. The dowels alone may have a lower Knag. Cracks formed by inserts have no friction."
    )
    return [Statement(locale.translate(lead), locale.translate(detail), "open")]


def knag_checks(analysis: Analysis, locale: Locale) -> list[Statement]:
    """Which method the data favour, which specimen decides, and what twist cannot tell."""
    calibration, said = analysis.calibration, []
    check = calibration.cross_check
    if check and not calibration.gross and (check.knag.identified or check.rigid_knag.identified):
        said.append(_favoured(locale, calibration, check))
    deciding = calibration.decisive | (calibration.solid.decisive if calibration.solid else {})
    for test, how in deciding.items():
        lead = locale.translate("One specimen decides the result: {}.", test)
        said.append(Statement(lead, locale.translate(_DECIDES[how]), "open"))
    if calibration.knag.identified or (check and check.knag.identified):
        said += _friction(analysis, locale)
    return said
