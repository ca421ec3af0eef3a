"""The static site. Private: import from `ruleline`."""
