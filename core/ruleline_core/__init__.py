"""The vocabulary that every stage shares. Private: import from `ruleline`."""
