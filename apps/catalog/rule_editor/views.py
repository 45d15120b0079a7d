from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import MISSING
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.text import slugify
from django.utils.translation import gettext
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import OfficeRequest, office_view, posted
from apps.catalog.access import explain_deletion, held_while_saving, term_for
from apps.catalog.changes import StaleEdit
from apps.catalog.editing import delete_record
from apps.catalog.models import Rule, Term
from apps.catalog.problems import problem_of
from apps.catalog.rule_editor import listing
from apps.catalog.rule_editor.forms import RuleForm
from apps.catalog.rule_editor.reading import describe_reach, example_of, read_back
from apps.catalog.rule_editor.saving import switch_rule, write_rule
from apps.catalog.rules import rule_of
from scheduler import rules
from scheduler.errors import InputError
from scheduler.fields import parameters_of
from scheduler.problem import Problem

RULES_A_PAGE = 50


@require_safe
@office_view
def list_rules(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    lines, filters, family = (
        listing.list_lines(term),
        listing.RuleFilterForm(request.GET),
        request.GET.get("family", ""),
    )
    found = [line for line in lines if filters.admits(line)]
    context = {
        "term": term,
        "filters": filters,
        "total": len(lines),
        "found": len(found),
        "mistaken": sum(bool(line.reading.mistakes) for line in lines),
        "family": family,
        "families": listing.count_families(found, family),
        "page": Paginator(listing.in_family(found, family), RULES_A_PAGE).get_page(request.GET.get("page")),
        "view": _view(request),
    }
    return render(request, "catalog/rule_editor/list.html", context)


@require_safe
@office_view
def choose_kind(request: OfficeRequest, term_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    problem, used = problem_of(term, with_rules=False), Counter(term.rules.values_list("kind", flat=True))

    def describe(kind: type[rules.Rule]) -> dict[str, Any]:
        example = example_of(kind, problem)
        sentence = example.sentence(problem) if example else ""
        return {"kind": kind.kind, "title": gettext(kind.title), "example": sentence, "used": used[kind.kind]}

    families = [
        (slugify(family), gettext(family), [describe(kind) for kind in kinds])
        for family, kinds in rules.FAMILIES.items()
    ]
    context = {"term": term, "families": families, "back": _list_url(request, term)}
    return render(request, "catalog/rule_editor/kinds.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def add_rule(request: OfficeRequest, term_id: int, kind: str) -> HttpResponse:
    term = term_for(request, term_id)
    with held_while_saving(request, term):
        return _edit(request, term, _kind_or_404(kind), None)


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def edit_rule(request: OfficeRequest, term_id: int, rule_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    with held_while_saving(request, term):
        if (row := term.rules.filter(pk=rule_id).first()) is None:
            return _offer_to_add_again(request, term, rule_id)
        return _edit(request, term, _kind_or_404(row.kind), row)


def _offer_to_add_again(request: OfficeRequest, term: Term, rule_id: int) -> HttpResponse:
    """Keeps what was typed for a rule that someone has deleted, in the form for a new one."""
    explanation = explain_deletion(request, term, Rule, rule_id)
    return _edit(request, term, _kind_or_404(request.POST.get("kind", "")), None, explanation)


def _edit(
    request: OfficeRequest, term: Term, kind: type[rules.Rule], row: Rule | None, refusals: Sequence[str] = ()
) -> HttpResponse:
    problem = problem_of(term, with_rules=False)
    form = RuleForm(posted(request), term=term, problem=problem, kind=kind, row=row)
    typed = form.rule if form.is_bound and not form.errors else None
    for sentence in refusals:
        form.add_error(None, sentence)
    if form.is_valid():
        try:
            write_rule(term, form.rule, request.user, row)
        except InputError as error:
            form.show_faults(error)
        else:
            said = gettext("Saved: %(rule)s") if row else gettext("Added: %(rule)s")
            messages.success(request, said % {"rule": form.rule.sentence(problem)})
            return redirect(_list_url(request, term))
    shown = typed if form.is_bound else form.stored or _with_defaults(kind, problem)
    context = {
        "term": term,
        "row": row,
        "kind": kind.kind,
        "title": gettext(kind.title),
        "back": _list_url(request, term),
    }
    return render(request, "catalog/rule_editor/rule.html", context | _reading(shown, form, problem))


@require_POST
@office_view
def preview_rule(request: OfficeRequest, term_id: int, kind: str) -> HttpResponse:
    """Reads a form back as it is being filled in. It saves nothing."""
    term = term_for(request, term_id)
    problem = problem_of(term, with_rules=False)
    form = RuleForm(request.POST, term=term, problem=problem, kind=_kind_or_404(kind))
    context = _reading(form.rule if form.is_valid() else None, form, problem)
    return render(request, "catalog/rule_editor/sentence.html", context)


def _reading(rule: rules.Rule | None, form: RuleForm, problem: Problem) -> dict[str, Any]:
    reading = read_back(rule, problem) if rule else None
    reach = describe_reach(reading.rule, problem) if reading and not reading.mistakes else None
    return {"form": form, "reading": reading, "reach": reach}


def _with_defaults(kind: type[rules.Rule], problem: Problem) -> rules.Rule | None:
    incomplete = any(one.default is MISSING for one in parameters_of(kind)) or any(kind().mistakes(problem))
    return None if incomplete else kind()


@require_POST
@office_view
def set_switch(request: OfficeRequest, term_id: int, rule_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    try:
        switch_rule(term, rule_id, request.user, enabled=request.POST.get("enabled") == "on")
    except Rule.DoesNotExist:
        raise Http404 from None
    if not request.htmx:
        return redirect(f"{_list_url(request, term)}#rule-{rule_id}")
    reading = read_back(
        rule_of(get_object_or_404(term.rules, pk=rule_id)), problem_of(term, with_rules=False)
    )
    context = {"term": term, "pk": rule_id, "reading": reading, "view": _view(request)}
    return render(request, "catalog/rule_editor/line.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
@office_view
def delete_rule(request: OfficeRequest, term_id: int, rule_id: int) -> HttpResponse:
    term = term_for(request, term_id)
    row = get_object_or_404(term.rules, pk=rule_id)
    reading = read_back(rule_of(row), problem_of(term, with_rules=False))
    if request.method == "POST" and request.POST.get("version") == str(row.version):
        with suppress(StaleEdit):
            delete_record(row, request.user)
            messages.success(request, gettext("Deleted: %(rule)s") % {"rule": reading.sentence})
            return redirect(_list_url(request, term))
    context = {"term": term, "row": row, "reading": reading, "stale": request.method == "POST"}
    return render(request, "catalog/rule_editor/delete.html", context | {"back": _list_url(request, term)})


def _kind_or_404(kind: str) -> type[rules.Rule]:
    if kind not in rules.KINDS:
        raise Http404
    return rules.KINDS[kind]


def _view(request: OfficeRequest) -> QueryDict:
    """The search, family and page of the list, which a rule's pages carry along and return to."""
    query = QueryDict(mutable=True)
    query.update(
        {name: request.GET[name] for name in ("q", "show", "family", "page") if request.GET.get(name)}
    )
    return query


def _list_url(request: OfficeRequest, term: Term) -> str:
    return reverse("catalog:rules", args=[term.pk], query=_view(request))
