from django.urls import path

from apps.importing import views

app_name = "importing"

urlpatterns = [
    path("terms/<int:term_id>/import/", views.start, name="start"),
    path("terms/<int:term_id>/import/<int:upload_id>/", views.preview, name="preview"),
    path("terms/<int:term_id>/import/template.xlsx", views.download_template, name="template"),
    path("terms/<int:term_id>/term.xlsx", views.download_term, name="export"),
]
