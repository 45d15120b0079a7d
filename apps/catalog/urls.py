from django.urls import path

from apps.catalog import views

app_name = "catalog"

urlpatterns = [
    path("", views.list_terms, name="terms"),
    path("upload/", views.upload_term, name="upload-term"),
    path("<int:term_id>/", views.show_term, name="term"),
    path("<int:term_id>/term.json", views.download_term, name="download-term"),
]
