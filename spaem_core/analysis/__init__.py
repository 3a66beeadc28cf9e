"""From a network and settings to the result that is shown, with its numbers, names and colours."""

from spaem_core.analysis.result import Analysis, default_name

__all__ = ["Analysis", "default_name"]
