from django.apps import AppConfig
from django.utils.translation import gettext, ngettext

from apps.config.celery import app as celery_app
from scheduler import language


class ProjectConfig(AppConfig):
    name = "apps.config"

    def ready(self) -> None:
        language.install(gettext, ngettext)
        # Celery's current app is per thread. Without a default, web threads would get an unconfigured one.
        celery_app.set_default()
