"""Planning against delay."""
