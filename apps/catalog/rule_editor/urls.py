from django.urls import path

from apps.catalog.rule_editor import views

urlpatterns = [
    path("", views.list_rules, name="rules"),
    path("new/", views.choose_kind, name="rule-kinds"),
    path("new/<slug:kind>/", views.add_rule, name="add-rule"),
    path("new/<slug:kind>/sentence/", views.preview_rule, name="rule-sentence"),
    path("<int:rule_id>/", views.edit_rule, name="rule"),
    path("<int:rule_id>/switch/", views.set_switch, name="switch-rule"),
    path("<int:rule_id>/delete/", views.delete_rule, name="delete-rule"),
]
