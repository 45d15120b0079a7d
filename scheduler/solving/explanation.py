"""Why no complete timetable exists, as far as counting can tell."""

from collections.abc import Iterator

from scheduler.checking import Report
from scheduler.language import all_of, classes, gettext, periods
from scheduler.primitives import MeetingLimit
from scheduler.rules import Rule
from scheduler.solving.domains import Domains


def explain(domains: Domains, partial: Report) -> tuple[str, ...]:
    """Causes first, then what the best partial timetable lacks."""
    causes = list(_homeless(domains))
    for rule in domains.problem.active_rules:
        causes += _overfull(rule, domains) if rule.required else ()
    sentences = causes or [gettext("The required rules cannot all hold with every section placed.")]
    if partial.unplaced:
        names = all_of(section.label for section in partial.unplaced)
        sentences.append(gettext("Left unplaced: %(sections)s.") % {"sections": names})
    return (*sentences, *(violation.sentence for violation in partial.broken))


def _homeless(domains: Domains) -> Iterator[str]:
    for section in domains.problem.sections:
        if domains.rooms.get(section.key) == {}:
            yield gettext("No room suits %(section)s.") % {"section": section.label}
            continue
        possible = {start.length for start in domains.open_starts(section.key)}
        for length in sorted(set(section.lengths) - possible):
            sentence = gettext("The required rules leave %(section)s no time for a meeting of %(length)s.")
            yield sentence % {"section": section.label, "length": periods(length)}


def _overfull(rule: Rule, domains: Domains) -> Iterator[str]:
    problem = domains.problem
    for limit in rule.primitives(problem):
        if not isinstance(limit, MeetingLimit) or any(len(bucket) > 1 for bucket in limit.buckets):
            continue
        sections = [problem.section_keyed[part.section] for part in limit.parts if not part.chosen]
        needed = sum(sum(section.pattern) for section in sections)
        usable = {slot for one in sections for start in domains.open_starts(one.key) for slot in start.slots}
        if usable and needed > limit.most * len(usable):
            yield gettext("%(rule)s That is %(classes)s%(who)s, filling %(needed)s, with %(open)s open.") % {
                "rule": rule.sentence(problem),
                "classes": classes(sum(len(section.pattern) for section in sections)),
                "who": limit.about and f" ({limit.about})",
                "needed": periods(needed),
                "open": periods(len(usable)),
            }
