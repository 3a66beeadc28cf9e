"""Bringing in files: the upload box, and the questions and options about reading them."""
