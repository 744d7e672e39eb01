"""Answers as CSV, JSON and DOT."""
