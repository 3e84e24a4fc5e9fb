import django.db.models.deletion
from django.db import migrations, models

import messaging.statistics.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("messaging", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Case",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("plan_id", models.SlugField()),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("platform", "filed here"),
                            ("imported", "imported"),
                            ("invented", "invented sample"),
                        ],
                        max_length=8,
                    ),
                ),
                ("import_key", models.CharField(blank=True, max_length=64)),
                ("reference", models.CharField(blank=True, max_length=200)),
                ("title", models.CharField(blank=True, max_length=200)),
                ("day", models.DateField()),
                ("year", models.PositiveSmallIntegerField()),
                ("centre", models.CharField(blank=True, max_length=100)),
                ("substance", models.CharField(blank=True, max_length=300)),
                ("was_searched", models.BooleanField(default=False)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("warning", "warning"),
                            ("information", "information"),
                            ("threshold", "threshold exceeded"),
                            ("search", "search"),
                        ],
                        max_length=32,
                        verbose_name="kind",
                    ),
                ),
                ("river", models.CharField(blank=True, max_length=100, verbose_name="river")),
                (
                    "group",
                    models.CharField(
                        choices=[("oil", "oil"), ("chemicals", "chemicals"), ("other", "other")],
                        max_length=16,
                        verbose_name="substance group",
                    ),
                ),
                (
                    "cause",
                    models.CharField(
                        choices=[
                            ("accident", "accident"),
                            ("plant_failure", "plant failure"),
                            ("industrial", "industry"),
                            ("mining", "mining"),
                            ("navigation", "shipping"),
                            ("road_or_rail", "road or rail"),
                            ("pipeline", "pipeline"),
                            ("waste_water", "waste water"),
                            ("raised_concentration", "raised concentration"),
                            ("other", "other"),
                            ("unknown", "not known"),
                        ],
                        max_length=32,
                        verbose_name="cause",
                    ),
                ),
                (
                    "risk_index",
                    models.FloatField(blank=True, null=True, verbose_name="water risk index"),
                ),
                (
                    "is_counted",
                    models.BooleanField(default=True, verbose_name="counts in the statistics"),
                ),
                ("corrected", models.JSONField(default=list)),
                ("messages", models.JSONField(default=list)),
                ("waits", models.JSONField(default=list)),
                ("on_time", models.PositiveIntegerField(default=0)),
                ("unconfirmed", models.PositiveIntegerField(default=0)),
                ("last_year", models.PositiveSmallIntegerField()),
                (
                    "stamp",
                    models.PositiveIntegerField(default=messaging.statistics.models.new_stamp),
                ),
                (
                    "incident",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="messaging.incident",
                    ),
                ),
            ],
            options={
                "ordering": ["day", "id"],
            },
        ),
        migrations.CreateModel(
            name="Correction",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("changes", models.JSONField()),
                ("reason", models.TextField(blank=True)),
                ("by_name", models.CharField(max_length=150)),
                ("corrected_at", models.DateTimeField()),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="corrections",
                        to="statistics.case",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.AddIndex(
            model_name="case",
            index=models.Index(fields=["plan_id", "year", "stamp"], name="cases_by_year"),
        ),
        migrations.AddConstraint(
            model_name="case",
            constraint=models.UniqueConstraint(
                condition=models.Q(("import_key", ""), _negated=True),
                fields=("plan_id", "import_key"),
                name="a_row_is_imported_once",
            ),
        ),
    ]
