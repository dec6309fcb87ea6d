"""Loads as data: the terms of a loading, and the statics of loads along a member."""
