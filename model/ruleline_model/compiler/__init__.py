"""From rule text and prose to decision tables. Pure functions: nothing here reads the graph."""
