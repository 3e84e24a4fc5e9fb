import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("centres", "0001_initial"),
        ("messaging", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Mailbox",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=500, unique=True)),
                ("uid_validity", models.BigIntegerField(default=0)),
                ("last_uid", models.BigIntegerField(default=0)),
                ("problem", models.TextField(blank=True)),
                ("failing_since", models.DateTimeField(blank=True, null=True)),
                ("told_at", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "verbose_name_plural": "mailboxes",
            },
        ),
        migrations.CreateModel(
            name="Arrival",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "channel",
                    models.CharField(
                        choices=[
                            ("email", "e-mail"),
                            ("fax", "fax"),
                            ("sms", "SMS"),
                            ("mms", "MMS"),
                            ("voice", "telephone"),
                            ("webhook", "webhook"),
                        ],
                        max_length=16,
                    ),
                ),
                ("fingerprint", models.CharField(max_length=64, unique=True)),
                (
                    "category",
                    models.CharField(
                        choices=[
                            ("report", "report"),
                            ("confirmation", "confirmation"),
                            ("reply", "reply"),
                            ("bounce", "bounce"),
                            ("delayed", "delay notice"),
                            ("delivered", "delivery notice"),
                            ("auto_reply", "automatic reply"),
                            ("read_receipt", "read receipt"),
                        ],
                        default="reply",
                        max_length=16,
                    ),
                ),
                ("received_at", models.DateTimeField()),
                ("raw", models.BinaryField()),
                ("sender", models.CharField(blank=True, db_index=True, max_length=254)),
                ("subject", models.TextField(blank=True)),
                ("text", models.TextField(blank=True)),
                ("own_words", models.TextField(blank=True)),
                ("filenames", models.JSONField(blank=True, default=list)),
                (
                    "doubt",
                    models.CharField(
                        blank=True,
                        choices=[
                            (
                                "no_code",
                                "It has no valid code in its own words, so it has confirmed nothing.",
                            ),
                            (
                                "other_address",
                                "It has the code, but does not come from an address of that centre.",
                            ),
                            ("unclear", "It has the code, but may not be meant as a confirmation."),
                            (
                                "question",
                                "It has confirmed the message, and also asks or encloses something.",
                            ),
                            ("perhaps_automatic", "It reads like an automatic reply."),
                            ("fax_result", "It answers a fax. Check whether the fax went through."),
                            (
                                "unknown_bounce",
                                "A mail was not delivered, and it is not clear which.",
                            ),
                            ("unrelated", "It answers no message that is known here."),
                            ("unreadable", "It could not be read."),
                            ("report_without_code", "It is a report without the fallback code."),
                            (
                                "report_from_elsewhere",
                                "It is a report, and does not come from an address of the centre that it names.",
                            ),
                            (
                                "report_refused",
                                "It has the fallback code, and cannot be sent as it is.",
                            ),
                        ],
                        max_length=32,
                    ),
                ),
                ("detail", models.TextField(blank=True)),
                ("is_untold", models.BooleanField(db_index=True, default=False)),
                ("told_at", models.DateTimeField(blank=True, null=True)),
                (
                    "settlement",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("confirmed", "taken as a confirmation"),
                            ("filed", "filed in the journal"),
                            ("dismissed", "dismissed"),
                            ("entered", "entered as a message"),
                        ],
                        max_length=16,
                    ),
                ),
                ("settled_by", models.CharField(blank=True, max_length=150)),
                ("settled_at", models.DateTimeField(blank=True, null=True)),
                (
                    "message",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="messaging.message",
                    ),
                ),
                (
                    "origin",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="centres.centre",
                    ),
                ),
                (
                    "recipient",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="messaging.recipient",
                    ),
                ),
                (
                    "reviewer",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="centres.centre",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
    ]
