import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("centres", "0001_initial"),
        ("messaging", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Draft",
            fields=[
                ("uuid", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("warning", "warning"),
                            ("information", "information"),
                            ("search", "search"),
                            ("search_and_warning", "search and warning"),
                            ("threshold", "threshold exceeded"),
                            ("model_results", "model results"),
                            ("search_reply", "answer to a search"),
                            ("search_end", "end of a search"),
                            ("all_clear", "all-clear"),
                            ("note", "note"),
                            ("reply", "reply"),
                            ("informal", "informal message"),
                        ],
                        max_length=32,
                    ),
                ),
                ("is_exercise", models.BooleanField(default=False)),
                ("prepared", models.JSONField(blank=True, default=dict)),
                ("occasion", models.TextField(blank=True)),
                ("typed", models.JSONField(blank=True, default=dict)),
                ("title", models.TextField(blank=True)),
                ("also_to", models.JSONField(blank=True, default=list)),
                ("scenario_has_all_clear", models.BooleanField(default=False)),
                ("saved_at", models.DateTimeField()),
                ("discarded_at", models.DateTimeField(blank=True, null=True)),
                (
                    "attachments",
                    models.ManyToManyField(
                        blank=True, related_name="drafts", to="messaging.attachment"
                    ),
                ),
                (
                    "centre",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="drafts",
                        to="centres.centre",
                    ),
                ),
                (
                    "in_reply_to",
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
                        related_name="drafts",
                        to="messaging.incident",
                    ),
                ),
                (
                    "saved_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "sent_as",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="messaging.message",
                    ),
                ),
            ],
            options={
                "ordering": ["-saved_at"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("discarded_at__isnull", True),
                            ("sent_as__isnull", True),
                            _connector="OR",
                        ),
                        name="a_draft_is_sent_or_discarded",
                    )
                ],
            },
        ),
    ]
