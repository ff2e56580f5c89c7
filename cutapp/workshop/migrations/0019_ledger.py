import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("workshop", "0018_name_of_sweeps"),
    ]

    operations = [
        migrations.AddField(
            model_name="cutting",
            name="passed_on",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="offcut",
            name="held_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="holds",
                to="workshop.savedplan",
            ),
        ),
        migrations.AddField(
            model_name="savedplan",
            name="claims",
            field=models.JSONField(null=True),
        ),
        migrations.CreateModel(
            name="Lot",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                ("line", models.JSONField()),
                ("spent", models.BigIntegerField(default=0)),
                ("jobs", models.ManyToManyField(related_name="lots", to="workshop.job")),
                (
                    "workshop",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="lots",
                        to="workshop.workshop",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="offcut",
            name="lot",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="bars",
                to="workshop.lot",
            ),
        ),
        migrations.CreateModel(
            name="SentOrder",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                ("reference", models.CharField(max_length=60)),
                ("supplier", models.CharField(blank=True, max_length=200)),
                ("lines", models.JSONField(default=list)),
                ("sender", models.JSONField(default=list)),
                ("currency", models.CharField(blank=True, max_length=8)),
                (
                    "workshop",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="orders",
                        to="workshop.workshop",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="lot",
            name="order",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="lots",
                to="workshop.sentorder",
            ),
        ),
    ]
