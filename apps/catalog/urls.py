from django.urls import include, path

from apps.catalog import views
from apps.catalog.term_pages import views as term_views
from apps.catalog.week_editor import views as week_views

app_name = "catalog"

urlpatterns = [
    path("", views.list_terms, name="terms"),
    path("upload/", views.upload_term, name="upload-term"),
    path("<int:term_id>/", views.show_term, name="term"),
    path("<int:term_id>/checks/", views.show_checks, name="checks"),
    path("<int:term_id>/term.json", views.download_term, name="download-term"),
    path("add/", term_views.add_term, name="add-term"),
    path("copy/", term_views.copy_term, name="copy-term"),
    path("<int:term_id>/settings/", term_views.edit_term, name="term-settings"),
    path("<int:term_id>/delete/", term_views.delete_term, name="delete-term"),
    path("<int:term_id>/week/", week_views.paint_week, name="week"),
    path("<int:term_id>/week/bells/", week_views.edit_bells, name="bells"),
    path("<int:term_id>/week/bells/<slug:day>/", week_views.edit_day_bells, name="day-bells"),
    path("<int:term_id>/week/starts/", week_views.edit_starts, name="starts"),
    path("<int:term_id>/log/", views.show_log, name="log"),
    path("<int:term_id>/", include("apps.catalog.record_pages.urls")),
    path("<int:term_id>/teaching/", include("apps.catalog.teaching.urls")),
    path("<int:term_id>/rules/", include("apps.catalog.rule_editor.urls")),
]
