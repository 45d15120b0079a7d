from importlib import import_module

from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class CatalogConfig(AppConfig):
    name = "apps.catalog"

    def ready(self) -> None:
        import_module("apps.catalog.steps")
        autodiscover_modules("checklist")
