from apps.catalog.examples import load_examples
from scheduler.examples import EXAMPLES


def test_examples_load_once_with_itb_first_and_keep_their_edits(department):
    load_examples(department)
    department.terms.filter(slug="itb").update(name="Ours")
    load_examples(department)
    assert tuple(department.terms.values_list("slug", flat=True)) == EXAMPLES
    assert department.terms.first().name == "Ours"
