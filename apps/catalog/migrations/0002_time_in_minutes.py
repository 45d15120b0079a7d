from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0001_initial"),
        ("catalog", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="section",
            name="also_listed_as",
            field=models.JSONField(blank=True, default=list, verbose_name="also listed as"),
        ),
        migrations.AddField(
            model_name="section",
            name="listed_times",
            field=models.JSONField(blank=True, default=list, verbose_name="listed times"),
        ),
        migrations.AddField(
            model_name="section",
            name="minutes",
            field=models.JSONField(blank=True, default=list, verbose_name="meetings in minutes"),
        ),
        migrations.AddField(
            model_name="section",
            name="needs_time",
            field=models.BooleanField(default=True, verbose_name="has meetings"),
        ),
        migrations.AddField(
            model_name="term",
            name="credit_minutes",
            field=models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="minutes a credit"),
        ),
        migrations.AddField(
            model_name="term",
            name="day_bells",
            field=models.JSONField(blank=True, default=list, verbose_name="days with their own bells"),
        ),
        migrations.AddField(
            model_name="term",
            name="usual_starts",
            field=models.JSONField(blank=True, default=list, verbose_name="usual starts"),
        ),
        migrations.AddConstraint(
            model_name="term",
            constraint=models.CheckConstraint(
                condition=models.Q(("credit_minutes__range", (1, 1439))), name="term_credit_minutes_in_range"
            ),
        ),
    ]
