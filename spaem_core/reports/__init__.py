"""Results as sentences, cards and tables."""
