"""The version that every editable row has, and constraints that follow the engine's own limits."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from scheduler.fields import Data, parameters_of


class Versioned(models.Model):
    # `claim_version` raises it on each edit, which is how the second of two editors is caught.
    version = models.PositiveIntegerField(default=1, editable=False)

    class Meta:
        abstract = True


def limited_as(record: type[Data], *fields: str) -> list[models.BaseConstraint]:
    """Holds each number to the range that the engine's record gives it. An empty one passes."""
    parameters = {parameter.name: parameter for parameter in parameters_of(record)}
    return [
        models.CheckConstraint(
            condition=models.Q((f"{field}__range", (parameters[field].minimum, parameters[field].maximum))),
            name=f"%(class)s_{field}_in_range",
        )
        for field in fields
    ]


def filled(field: str) -> models.BaseConstraint:
    return models.CheckConstraint(condition=~models.Q((field, "")), name=f"%(class)s_{field}_filled")


def unique_in_term(field: str) -> list[models.BaseConstraint]:
    unique = models.UniqueConstraint(
        fields=["term", field],
        name=f"%(class)s_{field}_unique_in_term",
        violation_error_message=_("This term already has one with that name or code."),
    )
    return [unique, filled(field)]
