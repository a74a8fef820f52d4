"""The option `rotation`: the constraints under which a style keeps prescribed orders."""

from typing import Any

import numpy as np

from planum.certificates.conflict import ConflictError
from planum.certificates.order_checker import verify_orders
from planum.core.clock import Clock
from planum.crossings.ordered import planarize_in_order, planarize_over
from planum.drawing._styles.interface import Constraints, Planarized, Style
from planum.drawing.pieces import outer_dart
from planum.graph import Account, CertificateError, InputError
from planum.maps import Map, has_outer_face
from planum.maps.orders import Orders, as_orders
from planum.planarity.ordered.answers import check

_NEED_A_PLANE_MAP = ("fixed", "near")


def with_orders(account: Account, rotation: Any) -> Account:
    """Return the account with these orders, and without the findings that need not have them."""
    orders, plane = as_orders(account.graph, rotation), account.plane
    if account.orders is not None and account.orders.saved() == orders.saved():
        return account
    is_kept = plane is not None and not plane.genus and _has_orders(plane, orders)
    return Account(account.graph, account.marks, plane if is_kept else None, orders=orders)


def _has_orders(plane: Map, orders: Orders) -> bool:
    try:
        verify_orders(orders, plane.succ)
    except CertificateError:
        return False
    return True


def ordered_constraints(
    account: Account, style: Style, constraints: Constraints, clock: Clock, options: dict[str, Any]
) -> Constraints:
    """Return the constraints with an embedding or planarization that has the account's orders."""
    orders, plane = account.orders, account.plane
    found, part = account.planarization, account.planar_part
    assert orders is not None
    is_ordered = np.isin(np.arange(account.graph.n), orders.nodes)
    if plane is None or not has_outer_face(plane):
        constraints = constraints._replace(is_ordered=is_ordered)
    if plane is None:
        result = check(account.graph, "auto", orders)
        if (plane := result.embedding) is None and style.graphs == "planar":
            assert result.conflict is not None
            raise ConflictError(result.conflict)
    if plane is not None:
        return constraints._replace(embedding=plane, outer=outer_dart(plane))
    asked = [name for name in _NEED_A_PLANE_MAP if name in options]
    if asked := asked + ["straight"] * constraints.straight:
        raise InputError(f"these orders need crossings, and then {asked[0]}= cannot keep them")
    if found is None and part is not None:
        found = planarize_over(orders, part, constraints.rng)
    elif found is None:
        found = planarize_in_order(orders, constraints.rng, clock)
    return constraints._replace(planarization=Planarized(found.embedding, found.origin))
