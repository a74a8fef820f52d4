"""Netlists: parts whose numbered pins lie on nets."""
