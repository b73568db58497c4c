"""The tables of a case: schema, values, time and validation."""
