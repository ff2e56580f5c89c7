"""Where material is counted: what is held, needed, ordered and spent."""
