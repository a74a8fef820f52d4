"""Spanning trees: listing, counting and sampling them, and the analysis of Char's algorithm."""

from planum.spanning._analysis import (
    RunCounts,
    char_numbering,
    char_pivots,
    count_steps,
    m_numbering,
    min_tree_number,
    min_tree_numbering,
    predict_sequences,
)
from planum.spanning._listing import spanning_tree_batches, spanning_trees
from planum.spanning.counting import (
    count_spanning_trees,
    log_count_spanning_trees,
    weighted_tree_sum,
)
from planum.spanning.sampling import random_spanning_tree

__all__ = [
    "RunCounts",
    "char_numbering",
    "char_pivots",
    "count_spanning_trees",
    "count_steps",
    "log_count_spanning_trees",
    "m_numbering",
    "min_tree_number",
    "min_tree_numbering",
    "predict_sequences",
    "random_spanning_tree",
    "spanning_tree_batches",
    "spanning_trees",
    "weighted_tree_sum",
]
