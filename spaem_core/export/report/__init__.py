"""A report that can go into a paper: `contents.py` lists its sections, and `document.py` writes them."""
