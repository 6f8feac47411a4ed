"""Sampling and filtering in bilateral space, where a pixel's value is a further coordinate."""
