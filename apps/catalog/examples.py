"""The reference cases as ordinary terms."""

from django.db import transaction

from apps.accounts.models import Department
from apps.catalog.problems import create_term
from scheduler.examples import EXAMPLES, load_example


@transaction.atomic
def load_examples(department: Department) -> None:
    """Adds each example that the department lacks, with its name as the slug. Edited ones are left alone."""
    present = set(department.terms.values_list("slug", flat=True))
    for name in reversed(EXAMPLES):  # the newest term is listed first
        if name not in present:
            create_term(department, load_example(name), slug=name)
