"""The model for use elsewhere: a Python module, and DMN."""
