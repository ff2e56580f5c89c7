"""Tells whether a text has changed, without keeping it."""

import hashlib


def fingerprint(value: str) -> str:
    return hashlib.sha256(value.encode(errors="replace")).hexdigest()[:16]
