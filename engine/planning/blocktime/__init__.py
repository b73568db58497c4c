"""Block times: punctuality and safe connections at the lowest cost."""
