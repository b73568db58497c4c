"""Booking curves, forecasts and estimated markets."""
