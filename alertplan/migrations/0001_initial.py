from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Heartbeat",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("beat_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Mark",
            fields=[
                (
                    "name",
                    models.CharField(
                        choices=[("demo", "Demo"), ("held", "Held")],
                        max_length=16,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("set_at", models.DateTimeField()),
            ],
        ),
    ]
