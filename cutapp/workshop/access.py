"""Which workshop a request may see."""

import uuid

from cutapp.workshop.models import Workshop

HOME = uuid.UUID(int=1)


def home_workshop() -> Workshop:
    """The workshop of whoever runs this server."""
    return Workshop.objects.get_or_create(id=HOME)[0]
