"""The seeded generator of the sample airline."""
