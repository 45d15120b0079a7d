from django.utils.translation import gettext_lazy as _

from apps.catalog.checklist import register_tab

register_tab("import", _("Import"), "importing:start")
