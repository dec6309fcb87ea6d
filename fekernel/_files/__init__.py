"""Saved states and results. docs/files.md describes the format."""
