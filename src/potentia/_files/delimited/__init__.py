"""Delimited text: finds a table's layout, and cuts the columns that `_edges.tables` reads."""
