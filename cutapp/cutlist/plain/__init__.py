"""Plain lists: one closed grammar, the order that it gives, and the writer that is its inverse."""
