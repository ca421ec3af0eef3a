"""The work behind each method of `KnowledgeBase`: from typed arguments to a public result."""
