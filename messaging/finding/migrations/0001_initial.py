import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("messaging", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Keywords",
            fields=[
                (
                    "message",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        serialize=False,
                        to="messaging.message",
                    ),
                ),
                ("words", models.TextField()),
                ("substances", models.TextField(blank=True)),
                ("river", models.TextField(blank=True)),
            ],
            options={
                "verbose_name_plural": "keywords",
            },
        ),
    ]
