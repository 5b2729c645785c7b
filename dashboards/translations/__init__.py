"""The language and the units of what is shown, and the `names` of things."""

from dashboards.translations.locale import NOTHING, Locale, Statement
