"""Benchmarks, run from a checkout with `make bench`."""
