"""Cutting a network into periods, by a column of its edges."""
