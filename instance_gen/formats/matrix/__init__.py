"""Truck times from a road router: square tables, lists of pairs and JSON answers."""
