"""Robust routing: re-route and re-time against the delays of past days."""
