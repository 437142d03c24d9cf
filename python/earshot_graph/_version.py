"""The version. A wheel has its own in place of this file."""

__version__ = "0.0"
