"""Posterior samples from files and tables."""
