"""Packages: a re-optimized plan as the smallest groups of changes that can be filed one after another."""

from .adding import seconds_to_split, with_packages
from .salvage import part_that_fits

__all__ = ["part_that_fits", "seconds_to_split", "with_packages"]
