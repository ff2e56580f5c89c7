"""What a workshop stores, and who may see it."""
