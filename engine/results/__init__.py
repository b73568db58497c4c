"""The tables that describe a plan, worked out from the plan alone."""
