"""The layout of text tables, and the numbers and names in them."""
