"""Solves ten copies of ITB in one term, sharing some lecturers: python -m benchmarks.departments"""

import tempfile
from dataclasses import replace
from pathlib import Path

from benchmarks.solve_process import HEADING, measure_solve
from scheduler import Problem, load_example, write_term
from scheduler.fields import SectionKey
from scheduler.rules import AtOnce, Rule, StartsAt

DEPARTMENTS = 10


def faculty(itb: Problem) -> Problem:
    """Each department shares a quarter of its lecturers without fixed classes, half with each neighbour."""
    fixed = {rule.section for rule in itb.rules if isinstance(rule, StartsAt)}
    bound = {name for key in fixed for name in itb.section_keyed[key].lecturers}
    free = [lecturer.name for lecturer in itb.lecturers if lecturer.name not in bound]

    def lecturer_in(department: int, name: str) -> str:
        if name in free[::8]:
            department -= department % 2
        elif name in free[4::8]:
            department = (department - (department + 1) % 2) % DEPARTMENTS
        return f"{name}/{department}"

    def copies(rule: Rule) -> list[Rule]:
        if isinstance(rule, StartsAt):
            course, section = rule.section
            return [replace(rule, section=SectionKey(f"{course}/{n}", section)) for n in each]
        if isinstance(rule, AtOnce):
            own = [tuple(f"{course.code}/{n}" for course in itb.courses) for n in each]
            return [replace(rule, sections=replace(rule.sections, courses=courses)) for courses in own]
        return [rule]

    each = range(DEPARTMENTS)
    lecturers = {lecturer_in(n, one.name): one for n in each for one in itb.lecturers}
    return replace(
        itb,
        lecturers=tuple(replace(lecturer, name=name) for name, lecturer in lecturers.items()),
        courses=tuple(replace(course, code=f"{course.code}/{n}") for n in each for course in itb.courses),
        sections=tuple(
            replace(
                one,
                course=f"{one.course}/{n}",
                lecturers=tuple(lecturer_in(n, name) for name in one.lecturers),
            )
            for n in each
            for one in itb.sections
        ),
        rules=tuple(copy for rule in itb.rules for copy in copies(rule)),
    )


def main() -> None:
    problem = faculty(load_example("itb"))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "faculty.json")
        path.write_text(write_term(problem), encoding="utf-8")
        run = measure_solve(path)
    print(HEADING, run.row(f"{len(problem.sections)} sections, {len(problem.lecturers)} lecturers"), sep="\n")
    print(f"Gap to the bound: {1 - (run.result['bound'] or 0) / run.result['cost']:.2%}")


if __name__ == "__main__":
    main()
