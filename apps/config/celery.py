"""The Celery application. Apps declare their tasks with `shared_task` in a `tasks` module."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "apps.config.settings")

app = Celery("jadwal")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
