"""It has only a C interface."""
