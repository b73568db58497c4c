"""Packages: a re-optimized plan as the smallest groups of changes that can be filed one after another."""

from .adding import seconds_to_split, with_packages

__all__ = ["seconds_to_split", "with_packages"]
