"""Hubshift."""
