"""Processes that do the jobs, so that the server's own is free to draw pages."""
