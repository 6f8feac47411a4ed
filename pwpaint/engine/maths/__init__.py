"""Arithmetic that gives the same bits on every CPU, sixteen values at a time."""
