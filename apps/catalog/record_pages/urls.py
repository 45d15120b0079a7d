from django.urls import URLPattern, path

from apps.catalog.record_pages import views
from apps.catalog.record_pages.kinds import KINDS, Kind


def routes_of(kind: Kind) -> list[URLPattern]:
    name, given = kind.name, {"kind": kind}
    return [
        path(f"{name}s/", views.list_records, given, name=f"{name}s"),
        path(f"{name}s/add/", views.add_record, given, name=f"add-{name}"),
        path(f"{name}s/<int:record_id>/", views.edit_record, given, name=f"edit-{name}"),
        path(f"{name}s/<int:record_id>/delete/", views.confirm_deletion, given, name=f"delete-{name}"),
    ]


urlpatterns = [route for kind in KINDS for route in routes_of(kind)]
