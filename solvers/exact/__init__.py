"""Chapter 3: exact solving, and lower bounds."""
