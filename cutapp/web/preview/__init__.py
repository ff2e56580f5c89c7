"""The preview of a table: `choices` from its form, their `outcome`, and the `grid` on screen."""
