"""The installed version."""

from importlib.metadata import PackageNotFoundError, version

try:
    VERSION = version("spaem-explorer")
except PackageNotFoundError:  # a checkout that has not been installed
    VERSION = "0+unknown"
