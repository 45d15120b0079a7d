from tests.access.expectations import FORM, PAGE, office

ROUTES = {
    "importing:start": office(FORM),
    "importing:preview": office(FORM).when_missing("importing:start"),
    "importing:template": office(PAGE),
    "importing:export": office(PAGE),
}
