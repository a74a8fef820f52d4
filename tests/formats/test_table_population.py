"""Generated tables whose graph is known. PLANUM_FUZZ is the number of tables for each header."""

import os
from collections import Counter

import pytest
import table_population as population

ROUNDS = min(int(os.environ.get("PLANUM_FUZZ", "3")), len(population.SAVED))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["FIRST_SET", "SECOND_SET", "THIRD_SET", "LAST_SET"])
def test_no_table_is_read_wrongly_in_silence(name):
    usual, others = (list(population.census(x, ROUNDS, 1)) for x in getattr(population, name))
    assert [case for case in usual + others if case[0] == "wrong"] == []
    found = Counter(outcome for outcome, *_ in others)
    assert found["right"] + found["right, warned"] >= 0.8 * len(others)
    # The second and the third set have headers with two good pairs, which deserve their warning.
    share = 0.97 if name in ("FIRST_SET", "LAST_SET") else 0.9
    assert sum(outcome == "right" for outcome, *_ in usual) >= share * len(usual)
