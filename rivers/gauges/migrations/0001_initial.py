from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Gauge",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uuid", models.CharField(max_length=64, unique=True)),
                ("water", models.CharField(db_index=True, max_length=40)),
                ("name", models.CharField(max_length=255)),
                ("km", models.FloatField()),
                ("level", models.FloatField(blank=True, null=True)),
                ("level_at", models.DateTimeField(blank=True, null=True)),
                ("discharge", models.FloatField(blank=True, null=True)),
                ("discharge_at", models.DateTimeField(blank=True, null=True)),
                ("fetched_at", models.DateTimeField()),
            ],
        ),
    ]
