"""The sections of the Over time page."""
