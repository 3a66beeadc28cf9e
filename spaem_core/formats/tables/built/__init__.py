"""Tables that list no edges, from which a network is built: records, surveys and measurements."""
