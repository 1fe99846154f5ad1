"""What the node keeps about one patient."""

from typing import Annotated, Any

import msgspec
from msgspec import Meta

from reflexarc_node.fes import Checklist, Prescription

FORMAT_VERSION = 1
CODE_PATTERN = r"^[A-Za-z0-9_.-]{0,32}\Z"
PatientCode = Annotated[
    str, Meta(pattern=CODE_PATTERN, description="up to 32 letters, digits, `_`, `.` or `-`")
]
"""A code, never a name."""


class Chart(msgspec.Struct, frozen=True, kw_only=True):
    format_version: int = FORMAT_VERSION
    checklist: Checklist | None = None
    prescription: Prescription = Prescription()
    plans: dict[str, dict[str, Any]] = {}
    """For each mode, the keys of its table that differ for this patient."""
