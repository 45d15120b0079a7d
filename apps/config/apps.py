from django.apps import AppConfig


class ProjectConfig(AppConfig):
    name = "apps.config"

    def ready(self) -> None:
        # Loaded here and not in the package's __init__, which `jadwal solve` imports too.
        from apps.config.celery import app

        app.set_default()
