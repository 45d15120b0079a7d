from django.urls import path

from apps.catalog.teaching import bulk_views, views

urlpatterns = [
    path("", views.show_table, name="teaching"),
    path("cells/", views.save_table_cells, name="teaching-cells"),
    path("change/", bulk_views.change_ticked, name="change-sections"),
    path("change/undo/", bulk_views.undo_change, name="undo-change"),
    path("delete/", bulk_views.delete_ticked, name="delete-sections"),
    path("<int:section_id>/", views.edit_section, name="section"),
]
