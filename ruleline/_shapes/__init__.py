"""From the inner packages' records to `ruleline.results`. Nothing else decides what the public JSON holds."""
