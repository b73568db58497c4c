"""Who flies and what they pay: forecasts, estimates, sales and pricing."""
