"""Numbers and labels as text, and tables for notebooks."""
