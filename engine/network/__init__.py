"""The operating day: legs, rotations, flight copies, itineraries and the time-space network."""
