"""The result types, each built by its question, and their checkers, which take plain arrays."""
