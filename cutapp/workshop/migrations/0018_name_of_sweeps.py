from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("workshop", "0017_saw_scale")]

    operations = [
        migrations.AlterField(
            model_name="task",
            name="kind",
            field=models.CharField(
                choices=[
                    ("plan", "A large list"),
                    ("longer", "A longer search"),
                    ("sweep", "Compare bar lengths"),
                ],
                max_length=10,
            ),
        ),
    ]
