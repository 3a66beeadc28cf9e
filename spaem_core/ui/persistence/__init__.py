"""What outlives a reload: the link, and the work kept in the browser."""
