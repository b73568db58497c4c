"""Pyomo blocks, written once and shared by the planning questions."""
