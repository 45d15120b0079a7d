from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_http_methods

from apps.accounts.access import OfficeRequest, office_view, posted
from apps.catalog.access import term_for
from apps.catalog.changes import StaleEdit
from apps.catalog.term_pages import lifecycle
from apps.catalog.term_pages.forms import (
    CopiedTermForm,
    DeleteTermForm,
    NewTermForm,
    PresetTermForm,
    TermSettingsForm,
)
from scheduler.errors import InputError


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def add_term(request: OfficeRequest) -> HttpResponse:
    return _start(request, PresetTermForm(posted(request), request.department))


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def copy_term(request: OfficeRequest) -> HttpResponse:
    form = CopiedTermForm(posted(request), request.department)
    return _start(request, form) if form.last_term else redirect("catalog:add-term")


def _start(request: OfficeRequest, form: NewTermForm) -> HttpResponse:
    if form.is_valid():
        try:
            term = form.start(request.user)
        except InputError as error:
            advice = gettext("The term to copy has mistakes. Put them right there first.")
            form.add_error(None, forms.ValidationError([advice, *map(str, error.faults)]))
        else:
            messages.success(request, gettext("The term was added."))
            return redirect(term)
    context = {"form": form, "copying": isinstance(form, CopiedTermForm)}
    return render(request, "catalog/term_new.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def edit_term(request: OfficeRequest, term_id: int) -> HttpResponse:
    # The form has a copy of its own, so that a refused name does not show in the heading.
    term, edited = term_for(request, term_id), term_for(request, term_id)
    form = TermSettingsForm(posted(request), term=edited, instance=edited)
    if form.commit(request.user):
        messages.success(request, gettext("The settings were saved."))
        return redirect(term)
    return render(request, "catalog/term_settings.html", {"term": term, "form": form})


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def delete_term(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    form = DeleteTermForm(posted(request), term)
    if form.is_valid():
        term.revision = form.cleaned_data["revision"] or 0
        try:
            lifecycle.delete_term(term, request.user, records=form.cleaned_data["records"])
        except StaleEdit:
            warning = gettext("Someone has just changed this term, so it was not deleted. See its log first.")
            messages.warning(request, warning)
            return redirect("catalog:delete-term", term_id)
        messages.success(request, gettext("“%(name)s” was deleted.") % {"name": term.name})
        return redirect("catalog:terms")
    context = {"term": term, "form": form, "contents": lifecycle.count_contents(term)}
    return render(request, "catalog/term_delete.html", context)
