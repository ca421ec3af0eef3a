"""Authored procedures, bound to their provisions in bindings.toml.

The exported module is made of this source, so it imports only the standard library and the runtime.
"""
