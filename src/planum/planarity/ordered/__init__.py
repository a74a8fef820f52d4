"""Planarity with a prescribed order of the edges at some nodes.

`problem` holds the integers, `solving` is the test, `conflicts` explains a "no", and `answers` has
what `check`, `is_planar` and `embed` return. Only a call with `rotation=` imports this package.
"""
