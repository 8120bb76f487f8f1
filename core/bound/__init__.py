"""A proved lower bound on the cost of a line."""
