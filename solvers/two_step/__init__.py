"""The iterative two-step heuristic for one truck (thesis, chapter 4)."""
