"""Solving with the integer program: the whole problem, or else as much of it as fits."""

from collections.abc import Callable, Sequence

from scheduler.primitives import Primitive
from scheduler.solving.domains import Domains
from scheduler.solving.highs import Answer, Request, solve_with_highs
from scheduler.solving.model import Model
from scheduler.solving.program import Terms, Values
from scheduler.solving.rooms import has_room_choice
from scheduler.solving.tracker import Tracker
from scheduler.timetable import Timetable

# With no complete timetable after this share of the time, the rest goes to a partial one.
_PATIENCE = 0.7


def _value(terms: Terms, values: Values) -> int:
    return sum(coefficient * int(values[variable]) for variable, coefficient in terms.items())


class Exact:
    def __init__(self, domains: Domains, primitives: Sequence[Primitive], tracker: Tracker) -> None:
        self.domains, self.primitives, self.tracker = domains, primitives, tracker

    def solve_whole(self) -> None:
        """Times come first where rooms differ: that is far quicker, and usually settles it."""
        if has_room_choice(self.domains):
            times = self._solve_times()
            for narrow in self._around(times) if times else ():
                self._solve(Model(narrow, self.primitives), whole=False)
                if self.tracker.proved:
                    return
        if not self.tracker.impossible and self._hopeful():
            self._solve(Model(self.domains, self.primitives), whole=True)

    def _solve_times(self) -> Timetable | None:
        model = Model(self.domains, self.primitives, times_only=True)
        answer = self._run(model, model.cost, self._watch_bound, seconds=self.tracker.seconds_left / 2)
        self._learn(answer)
        return None if answer.values is None else model.timetable(answer.values)

    def _around(self, times: Timetable) -> list[Domains]:
        """First the same times, and then only the same days."""
        starts = {(meeting.section, meeting.start) for meeting in times.meetings}
        days = {(meeting.section, meeting.day) for meeting in times.meetings}
        return [
            self.domains.narrowed(lambda key, start: (key, start.slot) in starts),
            self.domains.narrowed(lambda key, start: (key, start.slot.day) in days),
        ]

    def _solve(self, model: Model, *, whole: bool) -> None:
        if whole:
            self._learn(self._run(model, model.cost, self._watch_bound))
        else:
            self._run(model, model.cost, lambda _: self._hopeful(), seconds=self.tracker.seconds_left / 4)

    def _learn(self, answer: Answer) -> None:
        if answer.finished and answer.values is None:
            self.tracker.prove_impossible()
        self.tracker.raise_bound(answer.bound)

    def _watch_bound(self, bound: int | None) -> bool:
        self.tracker.raise_bound(bound)
        return self._hopeful()

    def _hopeful(self) -> bool:
        tracker = self.tracker
        patient = tracker.best.valid or tracker.seconds < _PATIENCE * tracker.options.time_limit
        return tracker.running() and patient and not tracker.proved

    def solve_partly(self) -> bool:
        """Place as many sections as can be, then at the least cost. True if no more can be placed."""
        tracker, model = self.tracker, Model(self.domains, self.primitives, partial=True)
        most = self._run(model, model.incompleteness, lambda _: tracker.running())
        if most.bound:
            tracker.prove_impossible()
        if most.objective is None:
            return False
        model.program.at_most(model.incompleteness, most.objective)
        cheapest = self._run(model, model.cost, lambda _: tracker.running(), start=most.values)
        if most.objective == 0:
            tracker.raise_bound(cheapest.bound)
        return most.finished and most.objective <= len(model.problem.sections)

    def _run(
        self,
        model: Model,
        objective: Terms,
        keep_going: Callable[[int | None], bool],
        *,
        seconds: float | None = None,
        start: Values | None = None,
    ) -> Answer:
        def offer(values: Values) -> None:
            if model.rooms:
                self.tracker.offer(
                    model.timetable(values),
                    claimed_cost=_value(model.cost, values),
                    incompleteness=_value(model.incompleteness, values),
                )

        if not keep_going(None):
            return Answer()
        model.program.minimise(objective)
        request = Request(
            matrix=model.program.matrix(),
            seconds=self.tracker.seconds_left if seconds is None else seconds,
            seed=self.tracker.options.seed,
            on_solution=offer,
            keep_going=keep_going,
            start=start,
        )
        return solve_with_highs(request)
