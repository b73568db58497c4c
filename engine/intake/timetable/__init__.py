"""A schedule table as airlines and vendors lay it out, down to the legs of one day. `reading` has the steps."""
