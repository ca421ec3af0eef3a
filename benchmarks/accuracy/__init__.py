"""Precision and recall of citations and amendments, against model-labelled documents."""
