"""The store, rule versions and the citation graph. Private: import from `ruleline`."""
