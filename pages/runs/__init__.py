"""Results and saved runs."""
