from tests.access.expectations import ACTION, FORM, PAGE, office

ROUTES = {
    "planning:solve": office(FORM),
    "planning:run": office(PAGE),
    "planning:stop": office(ACTION),
    "planning:drafts": office(PAGE),
    "planning:draft": office(PAGE),
    "planning:summary": office(PAGE),
    "planning:draft-csv": office(PAGE),
}
