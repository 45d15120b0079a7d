"""An open round for the demo."""

from apps.availability.links import find_link, renew_link
from apps.availability.models import Round, round_of, today_in
from apps.availability.rounds import USUAL_TIME_TO_ANSWER, save_round
from apps.catalog.changes import Actor
from apps.catalog.models import Term


def open_demo_round(term: Term, actor: Actor) -> str | None:
    """Returns the link of the term's first lecturer, whatever was done to the round since the last start."""
    round_ = round_of(term) or Round(term=term)
    if round_.pk is None or not round_.is_open:
        round_.deadline, round_.closed_early = today_in(term) + USUAL_TIME_TO_ANSWER, False
        round_.links_until = None  # type: ignore[assignment]
        save_round(round_, actor)
    lecturer = term.lecturers.first()
    if lecturer and not find_link(lecturer):
        renew_link(lecturer, actor)
    return find_link(lecturer) if lecturer else None
