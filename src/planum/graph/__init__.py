"""Graph, its data, EdgeSet, what a result is, and the errors.

The public names are those that `planum` lists. The others are for the packages above.
"""

from planum.core.errors import (
    AccuracyError,
    CertificateError,
    FormatError,
    InputError,
    InputTypeError,
    MissingDependencyError,
    NotPlanarError,
    PlanumError,
    PlanumWarning,
    StoppedError,
    UnknownNodeError,
)
from planum.graph._attributes import position_array, weight_array
from planum.graph._bends import EdgeBends
from planum.graph._columns import (
    Column,
    Columns,
    column_at,
    column_of,
    columns_of_rows,
    entries_of_rows,
    rows_of_columns,
    sealed,
)
from planum.graph._conversion import with_attributes
from planum.graph._edge_set import EdgeSet, trusted_edges
from planum.graph._figure import Caption, EdgeFigure, Figure, Frame, NodeFigure, Paint, figure_of
from planum.graph._foreign import is_symmetric
from planum.graph._frames import is_a, square_columns, values_of
from planum.graph._graph import (
    Graph,
    GraphLike,
    account_of,
    as_graph,
    assemble,
    derive,
    is_traced,
    markup_of,
    parts_of,
    tail_of,
    warn_of_doubling,
    with_columns,
    with_markup,
)
from planum.graph._labels import Label, Labels, labels_of, node_labels, number_integers
from planum.graph._markup import GroupPath, Markup, group_cells, group_column
from planum.graph._opposite import opposite_pairs
from planum.graph._pairs import LabelPairs, Pair
from planum.graph._parts import Ground, Parts
from planum.graph._result import Account, Document, Result
from planum.graph._saved import Rows, saved_edges, saved_flag, saved_value
from planum.graph._weights import checked_flag, usable_weights, weights_or_ones

__all__ = [
    "Account",
    "AccuracyError",
    "Caption",
    "CertificateError",
    "Column",
    "Columns",
    "Document",
    "EdgeBends",
    "EdgeFigure",
    "EdgeSet",
    "Figure",
    "FormatError",
    "Frame",
    "Graph",
    "GraphLike",
    "Ground",
    "GroupPath",
    "InputError",
    "InputTypeError",
    "Label",
    "LabelPairs",
    "Labels",
    "Markup",
    "MissingDependencyError",
    "NodeFigure",
    "NotPlanarError",
    "Paint",
    "Pair",
    "Parts",
    "PlanumError",
    "PlanumWarning",
    "Result",
    "Rows",
    "StoppedError",
    "UnknownNodeError",
    "account_of",
    "as_graph",
    "assemble",
    "checked_flag",
    "column_at",
    "column_of",
    "columns_of_rows",
    "derive",
    "entries_of_rows",
    "figure_of",
    "group_cells",
    "group_column",
    "is_a",
    "is_symmetric",
    "is_traced",
    "labels_of",
    "markup_of",
    "node_labels",
    "number_integers",
    "opposite_pairs",
    "parts_of",
    "position_array",
    "rows_of_columns",
    "saved_edges",
    "saved_flag",
    "saved_value",
    "sealed",
    "square_columns",
    "tail_of",
    "trusted_edges",
    "usable_weights",
    "values_of",
    "warn_of_doubling",
    "weight_array",
    "weights_or_ones",
    "with_attributes",
    "with_columns",
    "with_markup",
]
