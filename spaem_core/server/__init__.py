"""The server: its jobs, its cache and its dealings with Streamlit."""
