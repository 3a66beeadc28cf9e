"""The public functions, and the results that they return, with their tables, pictures and files."""

from spaem_core.analysis.settings import Settings
from spaem_core.api.analysing import analyse

__all__ = ["Settings", "analyse"]
