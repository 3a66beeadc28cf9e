"""The Streamlit app. Imports run one way: shell, sections, persistence, uploads, widgets, state."""
