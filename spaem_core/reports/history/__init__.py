"""Sentences and tables about how communities change."""
