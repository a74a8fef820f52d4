"""Planar subgraphs that keep prescribed orders. Only a call with `rotation=` imports this."""
