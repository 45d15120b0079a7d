"""How much each lecturer teaches, beside the limits that they have."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.catalog.models import Term
from apps.catalog.teaching.sheet import LecturerLine, Sheet
from scheduler.language import decimal
from scheduler.rules import TeachingLoads

MEASURES = {"credits": _("in credits"), "sections": _("in sections"), "periods": _("in periods a week")}


@dataclass
class Load:
    lecturer: LecturerLine
    given: Decimal
    pooled: Decimal  # what the solver may add from pools

    @cached_property
    def state(self) -> str:
        if self.lecturer.max_load is not None and self.given > self.lecturer.max_load:
            return "over"
        return "under" if self.given + self.pooled < (self.lecturer.min_load or 0) else ""

    @cached_property
    def figure(self) -> str:
        """'9', or '9/12' for someone with a highest load."""
        most = self.lecturer.max_load
        return _plain(self.given) + ("" if most is None else f"/{_plain(most)}")

    @property
    def remark(self) -> str:
        if self.state == "over":
            excess = self.given - (self.lecturer.max_load or 0)
            return gettext("%(load)s too many") % {"load": _plain(excess)}
        if self.state == "under":
            return gettext("should have at least %(load)s") % {"load": _plain(self.lecturer.min_load or 0)}
        if self.pooled:
            return gettext("and up to %(load)s from pools") % {"load": _plain(self.pooled)}
        return ""

    @property
    def badge_values(self) -> tuple[str, int, str]:
        return self.state, self.lecturer.pk, self.figure + {"over": " ▲", "under": " ▽"}.get(self.state, "")


def _plain(amount: Decimal | int) -> str:
    return decimal(float(amount))


def measure_of(term: Term) -> str:
    """The unit of the rule that keeps loads."""
    rules = term.rules.filter(kind=TeachingLoads.kind).order_by("-enabled", "position")
    parameters = rules.values_list("parameters", flat=True).first() or {}
    return str(parameters.get("measure", TeachingLoads().measure))


def list_loads(sheet: Sheet, measure: str) -> dict[str, Load]:
    """By name, with those outside their limits first. A shared section counts in full for each lecturer."""
    given, pooled = defaultdict[str, Decimal](Decimal), defaultdict[str, Decimal](Decimal)
    for row in sheet.rows.values():
        if not row.meetings.needs_time:
            continue  # rules know only sections with meetings
        amount = row.credits if measure == "credits" else sheet.periods_of(row) if measure == "periods" else 1
        for name in row.lecturers:
            given[name] += amount
        for name in row.pool:
            pooled[name] += amount
    loads = [Load(one, given[one.name], pooled[one.name]) for one in sheet.lecturers]
    loads.sort(key=lambda load: ("over", "under", "").index(load.state))
    return {load.lecturer.name: load for load in loads}
