"""Students keep these addresses in bookmarks and calendars, so they never change."""

from django.urls import path

from apps.publishing.views import students

app_name = "timetables"

TERM = "<slug:department>/<slug:term>/"
VIEW = f"{TERM}<slug:kind>/<str:slug>/"

urlpatterns = [
    path("", students.index, name="index"),
    path(TERM, students.grid, name="week"),
    path(VIEW, students.grid, name="view"),
    path(f"{TERM}timetable.<slug:format>", students.download, name="file"),
    path(f"{VIEW}timetable.<slug:format>", students.download, name="view-file"),
    path(f"{TERM}mine/", students.mine, name="mine"),
    path(f"{TERM}search/", students.search, name="search"),
    path(f"{TERM}changes/", students.changes, name="changes"),
]
