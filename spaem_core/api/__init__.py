"""The public functions, and the results that they return, with their tables, pictures and files."""
