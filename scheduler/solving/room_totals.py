"""A program of rooms alone: how many of each section's meetings each room takes in the week.

It sees what a program of times cannot: that a section too large for the rooms left over must
either pay for seats or be split between rooms. Its optimum is a bound for the whole problem.
"""

from collections import defaultdict
from collections.abc import Callable

from scheduler.fields import SectionKey
from scheduler.solving.domains import Domains
from scheduler.solving.program import Matrix, Program, Terms, total


def room_totals(domains: Domains, checkpoint: Callable[[], None]) -> Matrix:
    problem, program = domains.problem, Program(checkpoint)
    cost: Terms = {}
    periods: dict[str, Terms] = defaultdict(dict)
    counts: dict[tuple[SectionKey, str], list[int]] = defaultdict(list)
    for key, prices in domains.rooms.items():
        section = problem.section_keyed[key]
        # Only meetings that hold whole periods, and hold them alone, use up a room's.
        pattern, holds = section.durations, not section.minutes and key not in domains.sharers
        for length in sorted(set(pattern)):
            in_room = {room: program.variable(pattern.count(length)) for room in prices}
            program.equal(total(in_room.values()), pattern.count(length))
            for room, count in in_room.items():
                cost[count], periods[room][count] = prices[room], length * holds
                counts[key, room].append(count)
    for room, used in periods.items():
        if (terms := domains.room_terms[room]).exclusive:
            program.at_most(used, len(problem.week.slots) - len(terms.closed))
    for variety in domains.varieties:
        flags = {room: program.variable() for room in problem.room_named}
        for room, flag in flags.items():
            for count in (count for key in variety.sections for count in counts[key, room]):
                program.at_most({count: 1, flag: -program.highest[count]}, 0)
        excess = {program.variable(len(flags)): -1} if variety.weight else {}
        cost.update(dict.fromkeys(excess, variety.weight or 0))
        program.at_most(total(flags.values()) | excess, variety.most)
    return program.matrix(cost)
