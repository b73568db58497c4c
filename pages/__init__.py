"""The dashboard's pages. They do layout only; the engine does the work."""
