"""The default solver: ruin and recreate with annealing, inside a small population."""
