from tests.access.expectations import ACTION, FORM, PAGE, any_office, anyone, nobody, office

OURS = {"slug": "department_slug"}

ROUTES = {
    "accounts:sign-in": anyone(FORM),
    "accounts:sign-out": anyone(ACTION),
    "accounts:forgotten-password": anyone(FORM),
    "accounts:link": anyone(PAGE, token="sign_in_token"),
    "accounts:reset-password": anyone(FORM, token="password_token"),
    "accounts:invitation": anyone(FORM, token="invitation_token"),
    "accounts:first-start": nobody(FORM, token="sign_in_token"),  # now that there are accounts
    "accounts:account": any_office(FORM),
    "accounts:change-email": any_office(FORM),
    "accounts:change-password": any_office(FORM),
    "accounts:add-department": any_office(FORM),
    "accounts:department": office(FORM, **OURS),
    "accounts:switch-department": office(ACTION, **OURS),
    "accounts:colleagues": office(FORM, **OURS),
    "accounts:remove-colleague": office(FORM, **OURS),
    "accounts:password-link": office(ACTION, **OURS),
    "accounts:withdraw-invitation": office(ACTION, **OURS),
}
