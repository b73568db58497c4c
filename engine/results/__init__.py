"""What a plan is worth and whether it is legal, worked out from the plan alone."""
