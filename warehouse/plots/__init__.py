"""Figures, drawn with matplotlib and saved as SVG, PDF or PNG."""
