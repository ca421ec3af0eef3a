"""Executable decisions, compiled from the graph. Private: import from `ruleline`."""
