"""Delay history, propagation, passenger delay and block-time distributions."""
