"""What the questions share in finding a plan: first plans, neighborhoods and bounds."""
