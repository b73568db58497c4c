"""The rule book, and the solver-free check of each rule."""
