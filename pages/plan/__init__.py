"""Planning for profit."""
