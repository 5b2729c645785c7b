"""The report: findings in plain words, and the HTML page that holds them."""

from dashboards.report.cautions import outdated
from dashboards.report.conclusions import conventions, findings, headline
from dashboards.report.contents import report
from dashboards.report.html import Part, page
from dashboards.report.provenance import warnings
