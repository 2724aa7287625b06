"""Recipes that make instances. The same recipe gives the same instance on any machine."""
