"""Murray and Chu's heuristic for one truck (thesis, section 4.3.1)."""
