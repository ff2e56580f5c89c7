"""Stored records. Each belongs to a workshop, and is reached only through it."""

from cutapp.workshop.models.access import Key, Spending
from cutapp.workshop.models.background import Task
from cutapp.workshop.models.backups import ReplacedCopy
from cutapp.workshop.models.base import Record, Workshop
from cutapp.workshop.models.jobs import Attempt, Job, SavedPlan
from cutapp.workshop.models.orders import Lot, SentOrder
from cutapp.workshop.models.rack import Offcut, OfMaterial, Profile
from cutapp.workshop.models.saw import Bar, Cutting
from cutapp.workshop.models.shop import ColumnChoice, ShopDetails
from cutapp.workshop.models.survey import JobOpening, Recipe, Survey

__all__ = [
    "Attempt",
    "Bar",
    "ColumnChoice",
    "Cutting",
    "Job",
    "JobOpening",
    "Key",
    "Lot",
    "OfMaterial",
    "Offcut",
    "Profile",
    "Recipe",
    "Record",
    "ReplacedCopy",
    "SavedPlan",
    "SentOrder",
    "ShopDetails",
    "Spending",
    "Survey",
    "Task",
    "Workshop",
]
