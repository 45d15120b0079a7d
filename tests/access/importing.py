from tests.access.expectations import FORM, PAGE, office

ROUTES = {
    "importing:start": office(FORM),
    "importing:preview": office(FORM),
    "importing:template": office(PAGE),
    "importing:export": office(PAGE),
}
