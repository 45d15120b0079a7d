from tests.access.expectations import ACTION, FORM, PAGE, any_office, office

ROUTES = {
    "catalog:terms": any_office(PAGE),
    "catalog:add-term": any_office(FORM),
    "catalog:copy-term": any_office(FORM),
    "catalog:upload-term": any_office(FORM),
    "catalog:checks": office(PAGE),
    "catalog:term": office(PAGE),
    "catalog:download-term": office(PAGE),
    "catalog:term-settings": office(FORM),
    "catalog:delete-term": office(FORM),
    "catalog:log": office(PAGE),
    "catalog:week": office(FORM),
    "catalog:bells": office(FORM),
    "catalog:day-bells": office(FORM, day="monday"),
    "catalog:starts": office(FORM),
    "catalog:teaching": office(FORM),
    "catalog:teaching-cells": office(ACTION),
    "catalog:change-sections": office(FORM).asking("section={section_id}&column=size"),
    "catalog:undo-change": office(ACTION),
    "catalog:delete-sections": office(FORM).asking("section={section_id}"),
    "catalog:section": office(FORM),
    "catalog:rules": office(PAGE),
    "catalog:rule-kinds": office(PAGE),
    "catalog:add-rule": office(FORM, kind="allowed_rooms"),
    "catalog:rule-sentence": office(ACTION, kind="allowed_rooms"),
    "catalog:rule": office(FORM),
    "catalog:switch-rule": office(ACTION),
    "catalog:delete-rule": office(FORM),
}

for kind in ("course", "group", "holiday", "lecturer", "programme", "room"):
    ROUTES |= {
        f"catalog:{kind}s": office(PAGE),
        f"catalog:add-{kind}": office(FORM),
        f"catalog:edit-{kind}": office(FORM, record_id=f"{kind}_id"),
        f"catalog:delete-{kind}": office(FORM, record_id=f"{kind}_id"),
    }
