import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("centres", "0001_initial"),
        ("filing", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Batch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("plan", models.SlugField()),
                ("file_name", models.CharField(blank=True, max_length=255)),
                ("received_at", models.DateTimeField()),
                ("size", models.PositiveIntegerField(default=0)),
                ("is_in_force", models.BooleanField(default=False)),
                (
                    "by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "taken_back_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "batches",
            },
        ),
        migrations.CreateModel(
            name="Station",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("plan", models.SlugField()),
                ("code", models.SlugField()),
                ("name", models.CharField(max_length=100)),
                ("aliases", models.JSONField(blank=True, default=list)),
                ("river", models.SlugField()),
                ("km", models.FloatField(blank=True, null=True)),
                ("km_system", models.SlugField(blank=True)),
                (
                    "bank",
                    models.CharField(
                        blank=True,
                        choices=[("left", "left"), ("middle", "middle"), ("right", "right")],
                        max_length=8,
                    ),
                ),
                ("is_unverified", models.BooleanField(default=False)),
                ("is_active", models.BooleanField(default=True)),
                ("follows_plan", models.BooleanField(default=False)),
                ("last_received_at", models.DateTimeField(blank=True, null=True)),
                (
                    "centre",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="stations",
                        to="centres.centre",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Episode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("parameter", models.CharField(max_length=50)),
                ("names", models.JSONField()),
                ("limit_json", models.JSONField()),
                ("is_binding", models.BooleanField()),
                ("is_unverified", models.BooleanField()),
                ("started_at", models.DateTimeField()),
                ("last_beyond_at", models.DateTimeField()),
                ("ended_at", models.DateTimeField(blank=True, null=True)),
                ("worst_number", models.CharField(max_length=64)),
                ("worst_qualifier", models.CharField(blank=True, max_length=3)),
                ("worst_at", models.DateTimeField()),
                ("alerted_at", models.DateTimeField()),
                ("repeat_at", models.DateTimeField(blank=True, db_index=True, null=True)),
                ("repeats", models.PositiveIntegerField(default=0)),
                ("acknowledged_at", models.DateTimeField(blank=True, null=True)),
                (
                    "acknowledged_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "centre",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="centres.centre",
                    ),
                ),
                (
                    "draft",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="filing.draft",
                    ),
                ),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="episodes",
                        to="measurements.station",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Unmatched",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("plan", models.SlugField()),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("station", "unknown station"),
                            ("parameter", "parameter without a limit"),
                        ],
                        max_length=16,
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("example", models.CharField(max_length=200)),
                ("seen_at", models.DateTimeField()),
            ],
            options={
                "ordering": ["-kind", "name"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("plan", "kind", "name"), name="one_unmatched_a_name"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Value",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("parameter", models.CharField(max_length=50)),
                ("measured_at", models.DateTimeField()),
                ("number", models.FloatField()),
                ("qualifier", models.CharField(blank=True, max_length=3)),
                (
                    "batch",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="values",
                        to="measurements.batch",
                    ),
                ),
                (
                    "station",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="values",
                        to="measurements.station",
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="batch",
            index=models.Index(
                condition=models.Q(("size", 0)), fields=["received_at"], name="unfinished"
            ),
        ),
        migrations.AddConstraint(
            model_name="station",
            constraint=models.UniqueConstraint(fields=("plan", "code"), name="one_station_a_code"),
        ),
        migrations.AddIndex(
            model_name="value",
            index=models.Index(fields=["station", "parameter", "measured_at"], name="series"),
        ),
    ]
