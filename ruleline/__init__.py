"""Ruleline: a knowledge base and diffing tool for exchange rules."""
