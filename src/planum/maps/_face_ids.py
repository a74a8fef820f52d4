"""The face ids of a MapEditor. Unlike a Rotation's face numbers, none is ever used again."""

from collections import Counter
from collections.abc import Iterable

from planum.core.rotation import Rotation


class FaceIds:
    """The id of each dart's face, in `face`, and a dart for each id in use, in `leader`."""

    def __init__(self, face: list[int], leader: dict[int, int], made: int) -> None:
        self.face, self.leader, self.made = face, leader, made

    def update(self, rotation: Rotation, touched: Iterable[int]) -> None:
        """Update the ids of the faces of the darts that an edit `touched`.

        Each face, longest first, takes the id that most of its darts have, if that is still free.
        """
        self.face += [-1] * (rotation.darts - len(self.face))
        cycles: list[list[int]] = []
        walked: set[int] = set()
        for d in touched:
            self.leader.pop(self.face[d], None)
            if rotation.tail[d] >= 0 and d not in walked:
                cycles.append(list(rotation.along(d)))
                walked.update(cycles[-1])
        for cycle in sorted(cycles, key=len, reverse=True):
            votes = Counter(map(self.face.__getitem__, cycle))
            free = [(-count, f) for f, count in votes.items() if f >= 0 and f not in self.leader]
            f = min(free)[1] if free else self.made
            self.made += not free
            self.leader[f] = cycle[0]
            for d in cycle:
                self.face[d] = f
