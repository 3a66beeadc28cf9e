"""The Streamlit app. Imports run one way: shell, sections, uploads and persistence, widgets, state."""
