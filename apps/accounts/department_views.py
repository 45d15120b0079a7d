"""The office's pages about its department and its colleagues."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import logout
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from apps.accounts.access import (
    CHOSEN_DEPARTMENT,
    OfficeRequest,
    list_office_departments,
    office_view,
    posted,
)
from apps.accounts.colleagues import invite_colleague, list_colleagues, remove_colleague
from apps.accounts.departments import create_department
from apps.accounts.forms import DepartmentForm, DepartmentSettingsForm, EmailForm
from apps.accounts.letters import write_invitation
from apps.accounts.mail import MailFailure, can_send_mail, send_letter
from apps.accounts.models import Department
from apps.accounts.passwords import issue_password_link, may_reset_password
from apps.accounts.site import is_local, site_of
from apps.submissions.merging import Conflict
from apps.submissions.repeats import keep_for_repeats


@office_view
@require_http_methods(["GET", "HEAD", "POST"])
def add_department(request: OfficeRequest) -> HttpResponse:
    form = DepartmentForm(posted(request))
    if form.is_valid():
        request.session[CHOSEN_DEPARTMENT] = create_department(
            form.cleaned_data["department"], request.user
        ).pk
        messages.success(request, gettext("The department was added. Switch between them under your name."))
        return redirect("home")
    return render(request, "accounts/add_department.html", {"form": form})


@office_view
@require_http_methods(["GET", "HEAD", "POST"])
def edit_department(request: OfficeRequest, slug: str) -> HttpResponse:
    department = _department_for(request, slug)
    initial = {"department": department.name, "mail_language": department.mail_language}
    form = DepartmentSettingsForm(posted(request), initial=initial)
    if form.is_valid():
        unchanged = Department.objects.filter(
            pk=department.pk, name=department.name, mail_language=department.mail_language
        )
        if unchanged.update(
            name=form.cleaned_data["department"], mail_language=form.cleaned_data["mail_language"]
        ):
            messages.success(request, gettext("The settings were saved."))
            return redirect("accounts:department", slug)
        form.conflict = Conflict(form.explain_conflict())
    return render(request, "accounts/department.html", {"form": form})


@office_view
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def show_colleagues(request: OfficeRequest, slug: str) -> HttpResponse:
    department = _department_for(request, slug)
    form = EmailForm(posted(request))
    if not form.is_valid():
        return _render_colleagues(request, form)
    email = form.cleaned_data["email"]
    try:
        url = site_of(request) + invite_colleague(department, email, request.user)
    except ValidationError as error:
        form.add_error("email", error)
        return _render_colleagues(request, form)
    if can_send_mail():
        try:
            send_letter(write_invitation(department, email, request.user, url))
            messages.success(request, gettext("The invitation was sent to %(email)s.") % {"email": email})
        except MailFailure as failure:
            messages.warning(request, f"{failure} {gettext('Send the link below yourself.')}")
    return _render_colleagues(request, EmailForm(), link=url, invited=email)


@office_view
@require_POST
def withdraw(request: OfficeRequest, slug: str, invitation_id: int) -> HttpResponse:
    get_object_or_404(_department_for(request, slug).invitations, pk=invitation_id).delete()
    messages.success(request, gettext("The invitation no longer works."))
    return redirect("accounts:colleagues", slug)


@office_view
@require_http_methods(["GET", "HEAD", "POST"])
def remove(request: OfficeRequest, slug: str, user_id: int) -> HttpResponse:
    department = _department_for(request, slug)
    colleague = get_object_or_404(list_colleagues(department), pk=user_id)
    if request.method != "POST":
        return render(request, "accounts/remove_colleague.html", {"colleague": colleague})
    try:
        remove_colleague(department, colleague)
    except ValidationError as error:
        messages.error(request, error.messages[0])
        return redirect("accounts:colleagues", slug)
    leaving = colleague == request.user
    if leaving and not colleague.is_active:
        logout(request)
    words = {"name": colleague, "department": department}
    messages.success(request, gettext("%(name)s is no longer in the head office of %(department)s.") % words)
    return redirect("home") if leaving else redirect("accounts:colleagues", slug)


@office_view
@never_cache
@require_POST
def make_password_link(request: OfficeRequest, slug: str, user_id: int) -> HttpResponse:
    colleague = get_object_or_404(list_colleagues(_department_for(request, slug)), pk=user_id)
    if not may_reset_password(request.user, colleague):
        sentence = gettext(
            "Only a colleague who is in every department of %(name)s can make the link. "
            "Whoever runs this site can make one too."
        )
        messages.error(request, sentence % {"name": colleague})
        return redirect("accounts:colleagues", slug)
    url = site_of(request) + issue_password_link(colleague, made_by=request.user)
    return _render_colleagues(request, EmailForm(), link=url, forgetful=colleague)


def _department_for(request: OfficeRequest, slug: str) -> Department:
    """The address names the department, so a form left open in one tab survives a switch in another."""
    request.department = get_object_or_404(list_office_departments(request.user), slug=slug)
    request.other_departments = list(list_office_departments(request.user).exclude(slug=slug))
    return request.department


def _render_colleagues(request: OfficeRequest, form: EmailForm, **context: Any) -> HttpResponse:
    """A link is shown in the answer to the POST that made it, since only its hash is kept."""
    context |= {
        "form": form,
        "colleagues": list_colleagues(request.department),
        "invitations": request.department.invitations.filter(expires_at__gt=timezone.now()),
        "can_mail": can_send_mail(),
        "local_only": is_local(request),
    }
    response = render(request, "accounts/colleagues.html", context)
    return keep_for_repeats(response) if "link" in context else response
