"""HiGHS, time limits and neighborhood search. Knows nothing about airlines."""
