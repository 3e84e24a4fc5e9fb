import django.db.models.deletion
from django.db import migrations, models

import messaging.models.recipient


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("centres", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Announced",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("last_change", models.PositiveBigIntegerField()),
                (
                    "centre",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="announced",
                        to="centres.centre",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Round",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("plan_id", models.SlugField()),
                ("number", models.PositiveIntegerField()),
                ("started_at", models.DateTimeField()),
                ("started_by", models.CharField(blank=True, max_length=150)),
            ],
            options={
                "ordering": ["plan_id", "number"],
                "constraints": [
                    models.UniqueConstraint(fields=("plan_id", "number"), name="one_round_a_number")
                ],
            },
        ),
        migrations.CreateModel(
            name="Question",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "token",
                    models.CharField(
                        default=messaging.models.recipient.new_token, max_length=32, unique=True
                    ),
                ),
                ("times_asked", models.PositiveSmallIntegerField(default=0)),
                ("ask_at", models.DateTimeField(blank=True, db_index=True, null=True)),
                ("answered_at", models.DateTimeField(blank=True, null=True)),
                ("answered_by", models.CharField(blank=True, max_length=150)),
                ("correction", models.TextField(blank=True)),
                (
                    "centre",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="centres.centre",
                    ),
                ),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="questions",
                        to="directory.round",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("round", "centre"), name="one_question_a_centre"
                    )
                ],
            },
        ),
    ]
