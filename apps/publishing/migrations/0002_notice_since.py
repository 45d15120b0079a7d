from typing import Any

from django.db import migrations, models


def find_since(apps: Any, schema_editor: object) -> None:
    """A notice began with the oldest change that its lecturer has not heard of. The first release lists none."""
    every_notice, releases = (apps.get_model("publishing", name).objects for name in ("Notice", "Release"))
    notices = every_notice.exclude(delivery__in=["sent", "dropped"]).exclude(changes=[])
    for pk, term, number, changes in list(
        notices.values_list("pk", "release__term", "release__number", "changes")
    ):
        earlier = (
            releases.filter(term=term, number__lte=number)
            .order_by("-number")
            .values_list("number", "changes")
        )
        since = next((number - 1 for number, listed in earlier if changes[0] in listed), 0)
        every_notice.filter(pk=pk).update(since=since)


class Migration(migrations.Migration):
    dependencies = [
        ("publishing", "0001_initial"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="notice",
            name="notice_delivery_known",
        ),
        migrations.AddField(
            model_name="notice",
            name="since",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AlterField(
            model_name="notice",
            name="delivery",
            field=models.CharField(
                choices=[
                    ("waiting", "Not sent yet"),
                    ("sending", "Being sent"),
                    ("sent", "Sent"),
                    ("told", "Told by the office"),
                    ("failed", "Failed"),
                    ("dropped", "Will not be sent"),
                ],
                default="waiting",
                max_length=20,
            ),
        ),
        migrations.AddConstraint(
            model_name="notice",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("delivery__in", ["waiting", "sending", "sent", "told", "failed", "dropped"])
                ),
                name="notice_delivery_known",
            ),
        ),
        migrations.RunPython(find_since, migrations.RunPython.noop),
    ]
