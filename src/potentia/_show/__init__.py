"""Tables, DOT and plots, from plain data."""
