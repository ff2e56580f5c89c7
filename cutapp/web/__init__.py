"""Pages: forms, and thin views over the workshop and the solver."""
