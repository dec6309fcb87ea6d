"""Helpers that know no model. Every layer may use them, the outer ring too."""
