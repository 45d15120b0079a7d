from typing import Any

from django.db import migrations, models


def keep_own_reasons(apps: Any, schema_editor: Any) -> None:
    """A reason is theirs if they saved the answer last. Any other may be the office's."""
    reason = apps.get_model("catalog", "Lecturer").objects.filter(pk=models.OuterRef("lecturer"))
    own = apps.get_model("availability", "Respondent").objects.filter(
        answered_by="", answered_at__isnull=False
    )
    own.update(own_reason=models.Subquery(reason.values("reason")))


class Migration(migrations.Migration):
    dependencies = [("availability", "0001_initial")]

    operations = [
        migrations.AddField("respondent", "own_reason", models.TextField(blank=True, default="")),
        migrations.RunPython(keep_own_reasons, migrations.RunPython.noop),
    ]
