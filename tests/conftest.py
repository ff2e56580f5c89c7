import pytest
from hypothesis import HealthCheck, settings

from cutapp.workshop.access.keys import home_workshop
from cutapp.workshop.models import ShopDetails

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def workshop(db):
    return home_workshop()


@pytest.fixture
def usual_bar(workshop):
    """So that the page plans a list with no bar without asking."""
    ShopDetails.objects.create(workshop=workshop, bar="650cm")
