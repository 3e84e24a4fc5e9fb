import django.db.models.deletion
from django.db import migrations, models

import messaging.fallback.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("centres", "0001_initial"),
        ("inbound", "0001_initial"),
        ("messaging", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Kit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(default=messaging.fallback.models.new_code, max_length=14),
                ),
                ("digest", models.CharField(blank=True, max_length=64)),
                ("stale_since", models.DateTimeField(blank=True, null=True)),
                ("due_at", models.DateTimeField(blank=True, null=True)),
                ("mailed_at", models.DateTimeField(blank=True, null=True)),
                (
                    "centre",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="kit",
                        to="centres.centre",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Paper",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(blank=True, max_length=32)),
                ("is_exercise", models.BooleanField(default=False)),
                ("title", models.TextField(blank=True)),
                ("report", models.JSONField(blank=True, default=dict)),
                ("sent_at_text", models.TextField(blank=True)),
                ("sent_by", models.TextField(blank=True)),
                ("recipients", models.JSONField(blank=True, default=list)),
                ("has_gone_out", models.BooleanField(default=True)),
                ("scan_pages", models.PositiveSmallIntegerField(default=0)),
                ("begun_at", models.DateTimeField()),
                (
                    "arrival",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="inbound.arrival",
                    ),
                ),
                (
                    "centre",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="papers",
                        to="centres.centre",
                    ),
                ),
                (
                    "entered_as",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="messaging.message",
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="messaging.incident",
                    ),
                ),
                (
                    "scan",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="messaging.attachment",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
    ]
