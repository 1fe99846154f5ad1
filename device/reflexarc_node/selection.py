"""Which mode, patient and model the next session is for."""

from dataclasses import dataclass, field
from typing import Any

import msgspec

from reflexarc_node.charts import Chart
from reflexarc_node.inference.model import Model
from reflexarc_node.records import override
from reflexarc_node.settings import Settings


@dataclass(frozen=True)
class Selection:
    mode: str
    model: Model
    own_model: bool
    """Whether someone chose it, rather than it being the shipped one."""
    patient: str = ""
    chart: Chart = field(default_factory=Chart)
    home: bool = False
    """Whether this patient's plan for this mode is the one that a helper may start."""

    @classmethod
    def initial(cls, settings: Settings, model: Model) -> "Selection":
        return cls(settings.mode, model, own_model=settings.model is not None)

    def table(self, settings: Settings, changes: dict[str, Any] | None = None) -> msgspec.Struct:
        """The node's settings for the mode, under the patient's plan, under `changes`."""
        table: msgspec.Struct = getattr(settings, self.mode)
        plan = self.chart.plans.get(self.mode, {})
        return override(table, plan | (changes or {}), where="`settings`")
