"""Readers that turn a file into a draft of an instance."""
