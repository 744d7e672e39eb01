"""Bytes in and out: encodings, compression and limits."""
