"""Lower bounds that need no LP, and hold for any times and any rules."""
