from django.urls import include, path

from apps.accounts import department_views, link_views, views

app_name = "accounts"

department = [
    path("", department_views.edit_department, name="department"),
    path("switch/", views.switch_department, name="switch-department"),
    path("colleagues/", department_views.show_colleagues, name="colleagues"),
    path("colleagues/<int:user_id>/remove/", department_views.remove, name="remove-colleague"),
    path(
        "colleagues/<int:user_id>/password-link/", department_views.make_password_link, name="password-link"
    ),
    path("invitations/<int:invitation_id>/withdraw/", department_views.withdraw, name="withdraw-invitation"),
]

urlpatterns = [
    path("", views.edit_account, name="account"),
    path("sign-in/", views.sign_in, name="sign-in"),
    path("sign-out/", views.sign_out, name="sign-out"),
    path("email/", views.edit_email, name="change-email"),
    path("password/", views.edit_password, name="change-password"),
    path("password/forgotten/", link_views.ask_for_password_link, name="forgotten-password"),
    path("password/reset/<str:token>/", link_views.use_password_link, name="reset-password"),
    path("link/<str:token>/", views.open_link, name="link"),
    path("first-start/<str:token>/", link_views.start, name="first-start"),
    path("invitation/<str:token>/", link_views.accept_invitation, name="invitation"),
    path("add-department/", department_views.add_department, name="add-department"),
    path("departments/<slug:slug>/", include(department)),
]
