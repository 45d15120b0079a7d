from http import HTTPStatus

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView, LogoutView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from apps.accounts.access import CHOSEN_DEPARTMENT, OfficeRequest, list_office_departments, office_view
from apps.accounts.forms import SignInForm
from apps.accounts.links import find_link_holder

sign_in = LoginView.as_view(
    form_class=SignInForm, template_name="accounts/sign_in.html", redirect_authenticated_user=True
)
sign_out = login_not_required(LogoutView.as_view())


@login_not_required
@require_safe
@never_cache
def open_link(request: HttpRequest, token: str) -> HttpResponse:
    user = find_link_holder(token)
    if user is None:
        return render(request, "accounts/link_expired.html", status=HTTPStatus.NOT_FOUND)
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")
    return redirect("home")


@require_POST
@office_view
def switch_department(request: OfficeRequest, slug: str) -> HttpResponse:
    department = get_object_or_404(list_office_departments(request.user), slug=slug)
    request.session[CHOSEN_DEPARTMENT] = department.pk
    return redirect("home")
