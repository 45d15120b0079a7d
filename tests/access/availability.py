from tests.access.expectations import ACTION, FORM, PAGE, anyone, office

ROUTES = {
    "availability:form": anyone(FORM, token="lecturer_token").without_csrf(),
    "availability:review": anyone(ACTION, token="lecturer_token").without_csrf(),
    "availability:round": office(PAGE),
    "availability:edit-round": office(FORM),
    "availability:close-round": office(ACTION),
    "availability:mail-links": office(ACTION),
    "availability:heed-wishes": office(ACTION),
    "availability:remind": office(ACTION),
    "availability:lecturer": office(FORM),
    "availability:review-on-behalf": office(ACTION),
    "availability:reopen": office(ACTION),
    "availability:mail-link": office(ACTION),
    "availability:revoke-link": office(ACTION),
    "availability:renew-link": office(ACTION),
}
