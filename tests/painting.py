"""What a browser sends for a week painter."""

from apps.catalog.painter import ATTENDEE_BRUSHES, PainterWidget
from scheduler.week import read_weekday


def painted(name, week, **marks):
    """painted("marks", week, unavailable={"Monday": [1, 2]}). Other periods are left blank."""
    widget = PainterWidget(week, ATTENDEE_BRUSHES)
    return {f"{name}-week": widget.fingerprint} | {
        widget.input_name(name, read_weekday(day), period): brush
        for brush, days in marks.items()
        for day, periods in days.items()
        for period in periods
    }
