"""From bytes to documents, amendments and citations. Private: import from `ruleline`."""
