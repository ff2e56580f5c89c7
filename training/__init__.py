"""The reader's training text, and the command that trains its models."""
