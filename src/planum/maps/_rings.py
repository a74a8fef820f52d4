"""A released pickle of a MapEditor names this class."""


class Rings:
    """Receives the lists of the rotation, which `MapEditor.__setstate__` converts."""
