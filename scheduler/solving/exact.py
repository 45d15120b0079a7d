"""Solving with the integer program: the whole problem, a part of it, or as much of it as fits."""

from collections.abc import Callable, Sequence
from functools import partial

from scheduler.checking import check
from scheduler.primitives import Primitive
from scheduler.solving.backend import Answer, Job, run_job
from scheduler.solving.domains import Domains
from scheduler.solving.highs import solve_with_highs
from scheduler.solving.model import Model
from scheduler.solving.neighbourhoods import around_times
from scheduler.solving.program import Terms, Values, value_of
from scheduler.solving.room_totals import room_totals
from scheduler.solving.rooms import house_greedily
from scheduler.solving.tracker import Tracker
from scheduler.timetable import Timetable

Backend = Callable[[Job], None]
Patience = Callable[[Answer], bool]  # whether to go on, given the answer so far

HIGHS: Backend = solve_with_highs


def cpsat(workers: int, *, for_bound: bool = False) -> Backend:
    from scheduler.solving.cpsat import solve_with_cpsat  # it takes half a second and 80 MB to load

    return partial(solve_with_cpsat, workers=workers, for_bound=for_bound)


class Exact:
    """Building a model raises Interrupted when the solve is over."""

    def __init__(self, domains: Domains, primitives: Sequence[Primitive], tracker: Tracker) -> None:
        self.domains, self.primitives, self.tracker = domains, primitives, tracker
        self.on_times: Callable[[Timetable, int], None] = lambda times, cost: None
        self.placed_the_most = False  # no better partial timetable can be found
        self.fewest_unplaced = False  # and none leaves fewer sections out

    def model(
        self, domains: Domains | None = None, *, times_only: bool = False, partial: bool = False
    ) -> Model:
        return Model(
            domains or self.domains,
            self.primitives,
            times_only=times_only,
            partial=partial,
            checkpoint=self.tracker.checkpoint,
        )

    def solve_whole(self, model: Model, backend: Backend, patient: Patience) -> Answer:
        """For a model of all the choices, or of all the times, whose bound is the problem's."""

        def watch(answer: Answer) -> bool:
            self.tracker.raise_bound(answer.bound)
            return patient(answer)

        answer = self._run(model, model.cost, backend, watch)
        if answer.finished and answer.values is None:
            self.tracker.prove_impossible()
        self.tracker.raise_bound(answer.bound)
        return answer

    def bound_by_rooms(self, seconds: float) -> None:
        tracker = self.tracker
        job = Job(room_totals(self.domains, tracker.checkpoint), seconds=seconds, seed=tracker.options.seed)
        tracker.raise_bound(run_job(HIGHS, job, lambda _: tracker.running()).bound)

    def solve_within(self, narrow: Domains, backend: Backend, seconds: float) -> Answer:
        model = self.model(narrow)
        return self._run(model, model.cost, backend, lambda _: True, seconds=seconds)

    def find_any(self, narrow: Domains, seconds: float) -> None:
        """Any timetable that keeps the required rules: its times first, and then their rooms."""
        tracker, required = self.tracker, [one for one in self.primitives if one.weight is None]
        for times_only in (True, False):
            model = Model(narrow, required, times_only=times_only, checkpoint=tracker.checkpoint)
            job = Job(model.program.matrix({}), seconds=seconds, seed=tracker.options.seed)
            if (values := run_job(HIGHS, job, lambda _: tracker.running()).values) is None:
                return
            found = model.timetable(values)
            housed = house_greedily(narrow, found) if times_only else found
            if housed and (report := check(housed)).valid:
                tracker.keep_if_best(report, 0)
                return
            narrow = next(around_times(narrow, found))

    def solve_partly(self, backend: Backend) -> None:
        """Place as many sections as can be, then at the least cost."""
        tracker, model = self.tracker, self.model(partial=True)
        most = self._run(model, model.incompleteness, backend, lambda _: not tracker.best.valid)
        if most.bound:
            tracker.prove_impossible()
        if most.values is None or not most.objective or not most.finished:
            return
        self.placed_the_most, self.fewest_unplaced = True, most.objective <= len(model.problem.timetabled)
        tracker.forget_partial()
        self._offer(model, most.values)
        model.program.at_most(model.incompleteness, most.objective)
        self._run(
            model, model.cost, backend, lambda _: True, seconds=tracker.partial_seconds / 3, start=most.values
        )

    def _run(
        self,
        model: Model,
        objective: Terms,
        backend: Backend,
        patient: Patience,
        *,
        seconds: float | None = None,
        start: Values | None = None,
    ) -> Answer:
        tracker, offered = self.tracker, start

        def pass_on(answer: Answer) -> None:
            nonlocal offered
            if answer.values is not None and answer.values is not offered:
                offered = answer.values
                self._offer(model, answer.values)

        def keep_going(answer: Answer) -> bool:
            pass_on(answer)
            return patient(answer) and tracker.running()

        matrix = model.program.matrix(objective)
        job = Job(matrix, seconds=seconds or tracker.seconds_left, seed=tracker.options.seed, start=start)
        answer = run_job(backend, job, keep_going)
        pass_on(answer)
        return answer

    def _offer(self, model: Model, values: Values) -> None:
        tracker, cost, incompleteness = (
            self.tracker,
            value_of(model.cost, values),
            value_of(model.incompleteness, values),
        )
        if tracker.best.valid and (incompleteness or cost >= tracker.best.cost):
            return
        timetable = model.timetable(values)
        if model.rooms:
            tracker.offer(timetable, claimed_cost=cost, incompleteness=incompleteness)
            return
        self.on_times(timetable, cost)
        if (housed := house_greedily(self.domains, timetable)) and (report := check(housed)).valid:
            tracker.keep_if_best(report, 0)
