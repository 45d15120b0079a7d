from django.urls import URLPattern, URLResolver, include, path

from apps.availability import lecturer_views, office_views

app_name = "availability"

one_lecturer = [
    path("", office_views.answer_on_behalf, name="lecturer"),
    path("review/", office_views.review_on_behalf, name="review-on-behalf"),
    path("reopen/", office_views.reopen_form, name="reopen"),
    path("mail-link/", office_views.mail_link, name="mail-link"),
    path("revoke-link/", office_views.revoke_link, name="revoke-link"),
    path("renew-link/", office_views.renew_link, name="renew-link"),
]
office: list[URLPattern | URLResolver] = [
    path("", office_views.show_round, name="round"),
    path("round/", office_views.edit_round, name="edit-round"),
    path("close/", office_views.close_round, name="close-round"),
    path("mail-links/", office_views.mail_links, name="mail-links"),
    path("heed-wishes/", office_views.heed_wishes, name="heed-wishes"),
    path("remind/", office_views.mail_reminders, name="remind"),
    path("<int:lecturer_id>/", include(one_lecturer)),
]

urlpatterns = [
    path("terms/<int:term_id>/availability/", include(office)),
    path("lecturer/<str:token>/", lecturer_views.answer, name="form"),
    path("lecturer/<str:token>/review/", lecturer_views.review, name="review"),
]
