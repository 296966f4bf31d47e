"""Simulated data sets and the tests of the course on them, in batches of bounded memory."""
