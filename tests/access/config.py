from tests.access.expectations import PAGE, anyone

ROUTES = {
    "home": anyone(PAGE),
    "healthz": anyone(PAGE),
}
