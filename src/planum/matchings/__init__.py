"""Perfect matchings of planar graphs, by Kasteleyn's method: counted, summed and sampled."""

from planum.matchings._counting import count_perfect_matchings, log_count_perfect_matchings, log_sum
from planum.matchings._dimers import dimers_of
from planum.matchings._sampling import MatchingSampler, PerfectMatching, random_perfect_matching

__all__ = [
    "MatchingSampler",
    "PerfectMatching",
    "count_perfect_matchings",
    "dimers_of",
    "log_count_perfect_matchings",
    "log_sum",
    "random_perfect_matching",
]
