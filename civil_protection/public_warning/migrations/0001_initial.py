import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import civil_protection.public_warning.models.warnings


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("centres", "0001_initial"),
        ("delivery", "0001_initial"),
        ("messaging", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Feed",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("url", models.CharField(max_length=500, unique=True)),
                ("due_at", models.DateTimeField()),
                ("read_at", models.DateTimeField(blank=True, null=True)),
                ("problem", models.TextField(blank=True)),
                ("fetched", models.JSONField(default=list)),
            ],
            options={
                "ordering": ["url"],
            },
        ),
        migrations.CreateModel(
            name="StoredArea",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=12, unique=True)),
                ("name", models.CharField(max_length=200)),
                ("outline", models.JSONField()),
            ],
            options={
                "ordering": ["key"],
            },
        ),
        migrations.CreateModel(
            name="ForeignWarning",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sender", models.CharField(max_length=300)),
                ("identifier", models.CharField(max_length=300)),
                ("bare_identifier", models.CharField(max_length=300)),
                ("sent_at", models.DateTimeField()),
                ("status", models.CharField(max_length=8)),
                ("msg_type", models.CharField(max_length=8)),
                ("scope", models.CharField(max_length=10)),
                ("severity", models.CharField(max_length=8)),
                ("categories", models.JSONField(default=list)),
                ("language", models.CharField(max_length=35)),
                ("sender_name", models.TextField(blank=True)),
                ("event", models.TextField(blank=True)),
                ("headline", models.TextField(blank=True)),
                ("description", models.TextField(blank=True)),
                ("instruction", models.TextField(blank=True)),
                ("onset_at", models.DateTimeField(blank=True, null=True)),
                ("expires_at", models.DateTimeField(blank=True, db_index=True, null=True)),
                ("area_name", models.TextField(blank=True)),
                ("keys", models.JSONField(default=list)),
                ("outline", models.JSONField(blank=True, null=True)),
                ("imported_at", models.DateTimeField()),
            ],
            options={
                "ordering": ["-sent_at", "-id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("sender", "identifier", "sent_at"), name="a_foreign_warning_once"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Function",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("title", models.CharField(max_length=150)),
                (
                    "highest_level",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (1, "Level I, high: official danger announcement"),
                            (2, "Level II, medium: official danger notice"),
                            (3, "Level III, low: danger information"),
                        ]
                    ),
                ),
                ("condition", models.CharField(blank=True, max_length=200)),
                ("is_active", models.BooleanField(default=True)),
                (
                    "contact",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="centres.contact",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Bulletin",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("warning", "warning"),
                            ("update", "follow-up"),
                            ("all_clear", "all-clear"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "draft"),
                            ("proposed", "waits for release"),
                            ("returned", "returned"),
                            ("expired", "expired before its release"),
                            ("withdrawn", "withdrawn"),
                            ("sent", "sent"),
                        ],
                        db_index=True,
                        default="draft",
                        max_length=16,
                    ),
                ),
                ("typed", models.JSONField()),
                ("revision", models.PositiveIntegerField(default=1)),
                ("saved_at", models.DateTimeField()),
                ("proposed_at", models.DateTimeField(blank=True, null=True)),
                ("remind_at", models.DateTimeField(blank=True, null=True)),
                ("lapses_at", models.DateTimeField(blank=True, null=True)),
                ("return_reason", models.TextField(blank=True)),
                ("decider_told_at", models.DateTimeField(blank=True, null=True)),
                (
                    "decider_letter",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="delivery.letter",
                    ),
                ),
                (
                    "proposed_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "function",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="public_warning.function",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Issue",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("identifier", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("cap_sender", models.CharField(max_length=300)),
                ("cap", models.TextField()),
                ("blocks", models.JSONField()),
                (
                    "level",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (1, "Level I, high: official danger announcement"),
                            (2, "Level II, medium: official danger notice"),
                            (3, "Level III, low: danger information"),
                        ]
                    ),
                ),
                ("audiences", models.JSONField()),
                ("keys", models.JSONField()),
                ("outline", models.JSONField()),
                ("area_name", models.TextField()),
                ("sent_at", models.DateTimeField(db_index=True)),
                ("expires_at", models.DateTimeField(blank=True, null=True)),
                (
                    "bulletin",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="issue",
                        to="public_warning.bulletin",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="LogEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("event", models.CharField(max_length=32)),
                ("details", models.JSONField(default=dict)),
                ("person_name", models.CharField(blank=True, max_length=150)),
                ("happened_at", models.DateTimeField()),
                (
                    "bulletin",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="log",
                        to="public_warning.bulletin",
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
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Multiplier",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "audience",
                    models.CharField(
                        choices=[
                            ("apps", "mobile apps"),
                            ("regional_media", "regional media"),
                            ("supraregional_media", "supra-regional media"),
                            ("infrastructure", "critical infrastructure"),
                            ("devices", "warning devices (sirens)"),
                        ],
                        max_length=24,
                    ),
                ),
                ("gets_exercises", models.BooleanField(default=False)),
                ("is_active", models.BooleanField(default=True)),
                (
                    "centre",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="warning_multiplier",
                        to="centres.centre",
                    ),
                ),
                (
                    "coverage",
                    models.ManyToManyField(
                        blank=True, related_name="+", to="public_warning.storedarea"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="PublicWarning",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("category", models.CharField(max_length=32)),
                ("event_code", models.CharField(max_length=3)),
                (
                    "mode",
                    models.CharField(
                        choices=[
                            ("actual", "real warning"),
                            ("exercise", "exercise"),
                            ("test", "test"),
                        ],
                        max_length=8,
                    ),
                ),
                ("ended_at", models.DateTimeField(blank=True, null=True)),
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
                    "latest",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="public_warning.issue",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.AddField(
            model_name="bulletin",
            name="warning",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="bulletins",
                to="public_warning.publicwarning",
            ),
        ),
        migrations.CreateModel(
            name="Sender",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "person",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="warning_sender",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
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
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("municipality", "municipality"),
                            ("drafting", "drafting station"),
                            ("full", "full station"),
                            ("federal", "federal warning centre"),
                        ],
                        max_length=16,
                    ),
                ),
                ("test_reminded_on", models.DateField(blank=True, null=True)),
                (
                    "centre",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="warning_station",
                        to="centres.centre",
                    ),
                ),
                (
                    "submits_to",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="public_warning.station",
                    ),
                ),
                (
                    "twin",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="public_warning.station",
                    ),
                ),
                (
                    "areas",
                    models.ManyToManyField(
                        blank=True, related_name="+", to="public_warning.storedarea"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.AddField(
            model_name="publicwarning",
            name="shared_with",
            field=models.ManyToManyField(related_name="warnings", to="public_warning.station"),
        ),
        migrations.AddField(
            model_name="publicwarning",
            name="station",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="public_warning.station",
            ),
        ),
        migrations.AddField(
            model_name="issue",
            name="released_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="public_warning.station",
            ),
        ),
        migrations.AddField(
            model_name="function",
            name="station",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="functions",
                to="public_warning.station",
            ),
        ),
        migrations.AddField(
            model_name="bulletin",
            name="lies_with",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="public_warning.station",
            ),
        ),
        migrations.AddField(
            model_name="bulletin",
            name="station",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="bulletins",
                to="public_warning.station",
            ),
        ),
        migrations.CreateModel(
            name="Supersession",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sender", models.CharField(max_length=300)),
                ("bare_identifier", models.CharField(db_index=True, max_length=300)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="supersessions",
                        to="public_warning.foreignwarning",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Receipt",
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
                        default=civil_protection.public_warning.models.warnings.new_token,
                        max_length=32,
                        unique=True,
                    ),
                ),
                (
                    "signal",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("test", "Test: one tone of 12 seconds"),
                            ("fire", "Fire alarm: three tones of 12 seconds, 12 seconds apart"),
                            (
                                "warning",
                                "Warning: six tones of 5 seconds, 5 seconds apart (a one-minute wail)",
                            ),
                            ("all_clear", "All-clear: one steady tone of a minute"),
                        ],
                        max_length=16,
                    ),
                ),
                ("due_at", models.DateTimeField(blank=True, null=True)),
                ("chase_at", models.DateTimeField(blank=True, db_index=True, null=True)),
                ("acknowledged_at", models.DateTimeField(blank=True, null=True)),
                (
                    "issue",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="receipts",
                        to="public_warning.issue",
                    ),
                ),
                (
                    "letter",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="delivery.letter",
                    ),
                ),
                (
                    "multiplier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="receipts",
                        to="public_warning.multiplier",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("issue", "multiplier"), name="one_copy_a_multiplier"
                    )
                ],
            },
        ),
    ]
