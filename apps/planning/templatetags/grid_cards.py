"""What a grid's page has hundreds or thousands of, over which a template takes too long."""

from collections.abc import Iterable
from html import escape

from django import template
from django.utils.safestring import SafeString

from apps.planning.grids.axis import Rows
from apps.planning.grids.layout import Bell, Card, Cell, Cluster
from apps.planning.grids.picker import Link

register = template.Library()


@register.simple_tag
def meeting_cards(cluster: Cluster, day: str) -> SafeString:
    cards = "".join(_card(card, cluster, day) for card in cluster.cards)
    return SafeString(f'<ul class="together" {_placed(cluster.rows)}>{cards}</ul>')


@register.simple_tag
def grid_cells(cells: Iterable[Cell]) -> SafeString:
    return SafeString(
        "".join(f'<div class="cell {_text(cell.mark)}" {_placed(cell.rows)}></div>' for cell in cells)
    )


@register.simple_tag
def grid_bells(bells: Iterable[Bell]) -> SafeString:
    return SafeString(
        "".join(
            f'<div class="bell" {_placed(bell.rows)} aria-hidden="true">'
            f"<b>{_text(bell.start)}</b> <span>{_text(bell.end)}</span></div>"
            for bell in bells
        )
    )


@register.simple_tag
def picker_links(links: Iterable[Link], current: str) -> SafeString:
    """`current` is the value of `aria-current`."""
    mark = f' aria-current="{_text(current)}"'
    return SafeString(
        "".join(f'<a href="{_text(one.url)}"{mark * one.current}>{_text(one.label)}</a>' for one in links)
    )


def _placed(rows: Rows) -> str:
    """In three digits, as css/grid-numbers.css reads them."""
    return f'data-row="{rows.first:03d}" data-length="{rows.length:03d}"'


def _card(card: Card, cluster: Cluster, day: str) -> str:
    section, details = card.label, "".join(f"<bdi>{_text(one)}</bdi> " for one in card.details)
    rows = Rows(card.rows.first - cluster.rows.first + 1, card.rows.length)
    parts = [
        f'<li class="meeting" {_placed(rows)} data-colour="{card.colour.number:d}">',
        f'<span class="meeting-hours">{_text(card.hours)}</span>',
        f'<b class="meeting-section">{_text(section)}</b>',
        f'<bdi class="meeting-course">{_text(card.course_name)}</bdi>' if card.course_name else "",
        f'<span class="meeting-details">{details}</span>',
        *(f'<span class="badge {_text(badge.tone)}">{_text(badge.text)}</span>' for badge in card.badges),
        f'<span class="badge warning">{_text(card.warning)}</span>' if card.warning else "",
    ]
    if card.position is not None:
        label = ", ".join([f"{section}, {day} {card.hours}", *(str(badge.text) for badge in card.badges)])
        parts.append(
            '<button class="grip" type="button" tabindex="-1" aria-haspopup="dialog" '
            f'data-meeting="{card.position:d}" aria-label="{_text(label)}"></button>'
        )
    return "\n".join([*filter(None, parts), "</li>"])


def _text(value: object) -> str:
    return escape(str(value))
