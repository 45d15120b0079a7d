"""The words in which each app says who may open its routes.

Each app has a file beside this one, named after it, with a dictionary ROUTES from a route's name to:

    office(PAGE)             only the head office of the department that the address names
    any_office(FORM)         any head office, which then sees its own department
    anyone(PAGE)             no account needed: public, or guarded by the token in the address
    script(PAGE)             only a token of the department that the address names
    any_script(PAGE)         any department's token
    nobody(FORM)             not found, whoever asks

A route's parameters are filled from `tests.access.world` by name. To fill one from another entry, or
with a fixed value, say so: office(FORM, record_id="room_id"), anyone(PAGE, format="csv").
"""

from dataclasses import dataclass, replace

PAGE = ("GET", "HEAD")
FORM = ("GET", "HEAD", "POST")
ACTION = ("POST",)

SERVED, SIGN_IN = "served", "sent to sign in"


@dataclass(frozen=True)
class Expectation:
    outcomes: dict  # by visitor, for the route's own methods
    methods: tuple
    parameters: dict
    query: str = ""  # may hold entries of the world, as in "section={section_id}"
    checks_csrf: bool = True
    missing_leads_to: str = ""  # the route to which a record that is gone leads, in place of a 404

    def asking(self, query):
        return replace(self, query=query)

    def when_missing(self, route):
        return replace(self, missing_leads_to=route)

    def without_csrf(self):
        return replace(self, checks_csrf=False)


def _audience(anonymous, lecturer, other_office, own_office=SERVED):
    outcomes = {
        "anonymous": anonymous,
        "lecturer": lecturer,
        "own office": own_office,
        "other office": other_office,
    }
    return lambda methods, **parameters: Expectation(outcomes, methods, parameters)


office = _audience(SIGN_IN, 403, 404)
any_office = _audience(SIGN_IN, 403, SERVED)
anyone = _audience(SERVED, SERVED, SERVED)
nobody = _audience(404, 404, 404, own_office=404)
script = _audience(401, 401, 404)
any_script = _audience(401, 401, SERVED)
script_without_mail = _audience(401, 401, 404, own_office=409)
