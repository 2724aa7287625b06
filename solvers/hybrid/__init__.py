"""The hybrid metaheuristic for several trucks and its variants (thesis, chapter 5)."""
