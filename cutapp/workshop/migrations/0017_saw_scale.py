from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("workshop", "0016_column_choices"),
    ]

    operations = [
        migrations.AddField(
            model_name="shopdetails",
            name="square",
            field=models.CharField(
                blank=True, choices=[("0", "Zero"), ("90", "Ninety")], max_length=2
            ),
        ),
    ]
