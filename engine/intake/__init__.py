"""From whatever files a planner has to a complete, checked case."""
