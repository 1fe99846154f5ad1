"""Writes `report.html` and `report.json`."""

from pathlib import Path

import msgspec

from reflexarc import __version__
from reflexarc.pages import render
from reflexarc.ppr.report.driving import PRESENT_RATIO
from reflexarc.ppr.report.findings import Findings, find
from reflexarc.ppr.report.plots import discharge_picture, driving_picture
from reflexarc.recordings.session import Session


def write_report(session: Session, folder: Path) -> Findings:
    findings = find(session)
    page = render(
        "ppr.html",
        info=session.info,
        findings=findings,
        version=__version__,
        frequencies=[(hz, _standing(findings, hz)) for hz in findings.protocol.frequencies_hz],
        pictures=[discharge_picture(session, finding) for finding in findings.discharges],
        driving_picture=driving_picture(findings) if findings.driving else None,
        present_ratio=PRESENT_RATIO,
    )
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "report.html").write_text(page, encoding="utf-8")
    (folder / "report.json").write_bytes(msgspec.json.format(msgspec.json.encode(findings)) + b"\n")
    return findings


def _standing(findings: Findings, hz: float) -> str:
    verdicts = {train.verdict for train in findings.trains if train.hz == hz and train.delivered}
    if verdicts & {"ppr", "clean"}:
        return "ppr" if "ppr" in verdicts else "clean"
    lower_hz, upper_hz = findings.lower_hz, findings.upper_hz
    return "inside" if lower_hz and upper_hz and lower_hz < hz < upper_hz else "untested"
