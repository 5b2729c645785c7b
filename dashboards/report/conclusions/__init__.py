"""The campaign's findings in plain words. A value that is not determined is not among them."""

from dashboards.report.conclusions.campaign import conventions, findings, headline
from dashboards.translations import Statement
