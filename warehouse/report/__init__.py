"""One HTML file with everything a campaign shows."""
