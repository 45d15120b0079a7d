"""What was decided about earlier files, so that nobody is asked twice."""

from apps.catalog.models import Term
from apps.importing.models import Habits, Imported
from scheduler.formats.spreadsheets import Choices
from scheduler.formats.spreadsheets.findings import SKIP
from scheduler.formats.spreadsheets.reading import Reading

REMOVE = "remove"
# Questions about a name, or about how files with certain headings are written. Others are about one file.
_LASTING = (
    "person-",
    "namesake-",
    "room-",
    "team-",
    "and-",
    "comma-",
    "hyphen-",
    "lines-",
    "counted-",
    "shares-",
    "ending-",
    "hours-",
    "days-",
    "blank-lecturers-",
)


def recall_choices(term: Term, digest: str, given: Choices) -> Choices:
    habits = Habits.objects.filter(department=term.department_id).first() or Habits()
    earlier = term.imported_files.filter(digest=digest).first() or Imported()
    # A meaning given by a column's letter alone overrules one that is remembered.
    columns = {key: one for key, one in habits.columns.items() if key.split("-")[-1] not in given.columns}
    return Choices({**habits.answers, **earlier.answers, **given.answers}, {**columns, **given.columns})


def remember_choices(term: Term, digest: str, reading: Reading) -> None:
    """Accepting a preview accepts what it assumed. Consent to delete is never remembered."""
    findings = reading.findings
    answers = {key: one for key, one in findings.choices.answers.items() if key.startswith("header")}
    answers |= dict.fromkeys(findings.left_out, SKIP)
    answers |= {key: inference.answer for key, inference in findings.inferences.items() if inference.answer}
    answers |= {key: one.value for key, one in findings.questions.items() if one.value and key != REMOVE}
    term.imported_files.update_or_create(digest=digest, defaults={"answers": answers})
    habits, _ = Habits.objects.select_for_update().get_or_create(department_id=term.department_id)
    habits.answers |= {key: answer for key, answer in answers.items() if key.startswith(_LASTING)}
    habits.columns |= {
        column.key: column.meaning.value
        for table in reading.tables
        for column in table.columns
        if column.chosen
    }
    habits.save()
