"""Opening and editing a case."""
