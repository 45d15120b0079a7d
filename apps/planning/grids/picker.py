"""The links that lead from one grid to the others."""

from dataclasses import dataclass

from apps.planning.grids.views import Address, By, View

# Up to this many choices stand in a row. More go into a list that can be searched.
CHOICES_IN_A_ROW = 8


@dataclass(frozen=True)
class Link:
    label: str
    url: str
    current: bool = False


@dataclass(frozen=True)
class Picker:
    view: View
    kinds: list[Link]
    choices: list[Link]  # the views of the current kind
    previous: Link
    next: Link

    @property
    def searchable(self) -> bool:
        return len(self.choices) > CHOICES_IN_A_ROW


def build_picker(views: dict[By, list[View]], current: View, address: Address) -> Picker:
    kinds = [Link(by.label, address(found[0]), by is current.by) for by, found in views.items()]
    choices = [Link(view.title, address(view), view == current) for view in views[current.by]]
    place = views[current.by].index(current)
    return Picker(current, kinds, choices, choices[place - 1], choices[(place + 1) % len(choices)])
