"""Compiled scanners that split long texts into columns."""
