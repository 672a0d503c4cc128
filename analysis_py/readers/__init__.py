"""Readers for the files that users and peer programs write."""
