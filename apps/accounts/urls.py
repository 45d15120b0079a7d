from django.urls import path

from apps.accounts import views

app_name = "accounts"

urlpatterns = [
    path("sign-in/", views.sign_in, name="sign-in"),
    path("sign-out/", views.sign_out, name="sign-out"),
    path("link/<str:token>/", views.open_link, name="link"),
    path("departments/<slug:slug>/switch/", views.switch_department, name="switch-department"),
]
