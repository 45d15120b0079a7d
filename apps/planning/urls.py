from django.urls import path

from apps.planning import views
from apps.planning.editor import urls as editor
from apps.planning.explanations import views as explanations
from apps.planning.overlaps import views as overlaps
from apps.planning.revising import urls as revising
from apps.planning.studies import views as studies

app_name = "planning"

urlpatterns = [
    path("terms/<int:term_id>/solve/", views.solve, name="solve"),
    path("terms/<int:term_id>/solve/studies/", studies.studies, name="studies"),
    path("terms/<int:term_id>/solve/studies/<int:study_id>/", studies.study, name="study"),
    path("terms/<int:term_id>/runs/<int:run_id>/", views.run, name="run"),
    path("terms/<int:term_id>/runs/<int:run_id>/stop/", views.stop, name="stop"),
    path("terms/<int:term_id>/drafts/", views.drafts, name="drafts"),
    path("terms/<int:term_id>/drafts/<int:draft_id>/", views.draft, name="draft"),
    path("terms/<int:term_id>/drafts/<int:draft_id>/summary/", views.summary, name="summary"),
    path("terms/<int:term_id>/drafts/<int:draft_id>/conflicts/", views.conflicts, name="conflicts"),
    path("terms/<int:term_id>/drafts/<int:draft_id>/timetable.csv", views.draft_csv, name="draft-csv"),
    path("terms/<int:term_id>/drafts/<int:draft_id>/fixes/<int:number>/", explanations.fix, name="fix"),
    path("terms/<int:term_id>/drafts/<int:draft_id>/fixes/<int:number>/ask/", explanations.ask, name="ask"),
    path("terms/<int:term_id>/drafts/<int:draft_id>/intended/", overlaps.intend, name="intend"),
    path("terms/<int:term_id>/drafts/<int:draft_id>/take-back/", overlaps.take_back, name="take-back"),
    *editor.urlpatterns,
    *revising.urlpatterns,
]
