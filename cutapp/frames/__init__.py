"""Types of frame, their recipes and their openings, which yield pieces."""
