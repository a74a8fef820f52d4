"""The errors. Each is a PlanumError, and also the built-in that a caller would expect."""

import sys
import warnings
from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from planum.core.spelling import did_you_mean

if TYPE_CHECKING:
    from planum.certificates import Kuratowski
    from planum.core.advice import Doubt

_T = TypeVar("_T")


class PlanumError(Exception):
    """The base of every error that planum raises."""


class InputError(PlanumError, ValueError):
    """An argument has a value that cannot be used."""


class InputTypeError(InputError, TypeError):
    """An argument is of the wrong type."""


class UnknownNodeError(InputError, KeyError):
    """A label names no node of the graph."""

    _sought: tuple[object, Collection[object]] = (None, ())

    def __str__(self) -> str:
        message = Exception.__str__(self)  # KeyError would put it in quotes
        return message + did_you_mean(*self._sought)

    def __reduce__(self) -> tuple[Any, ...]:
        state = {key: value for key, value in self.__dict__.items() if key != "_sought"}
        return type(self), (str(self),), state


def unknown_node(message: str, label: object, nodes: Collection[object]) -> UnknownNodeError:
    """Return an UnknownNodeError that looks for a similar label only when it is printed."""
    error = UnknownNodeError(message)
    error._sought = label, nodes
    return error


class FormatError(InputError):
    """A file is malformed, or a format cannot hold what is to be written."""


class MissingDependencyError(PlanumError, ImportError):
    """A feature needs an extra that is not installed."""


class CertificateError(PlanumError, ValueError):
    """A proof does not hold; the message says why."""


class NotPlanarError(PlanumError, ValueError):
    """A planar graph was needed. `kuratowski` proves that this one is not."""

    def __init__(self, kuratowski: "Kuratowski") -> None:
        super().__init__(f"the graph is not planar: it holds {kuratowski:summary}")
        self.kuratowski = kuratowski

    @property
    def obstruction(self) -> Any:
        """The proof, by the name that it has on every result."""
        return self.kuratowski

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.kuratowski,), self.__dict__ | {"args": self.args}


class StoppedError(PlanumError, TimeoutError):
    """A call that has no partial answer reached its `time_limit`, or `progress` stopped it."""


class AccuracyError(PlanumError, ArithmeticError):
    """Rounding has made the answer unreliable, and enough precision would take too long."""


class PlanumWarning(UserWarning):
    """The call went on, but the input has a problem that the user should know about."""


def warn(message: str, doubt: "Doubt | None" = None) -> None:
    """Issue a PlanumWarning that points at the first caller outside planum."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(("planum.", "functools")):
        level, frame = level + 1, frame.f_back
    warning = PlanumWarning(message)
    if doubt is not None:
        vars(warning).update(doubt=doubt)
    warnings.warn(warning, stacklevel=level)


def choose(what: str, name: object, choices: Mapping[str, _T]) -> _T:
    """Return the choice that a `method`, `style` or `format` argument names."""
    if not isinstance(name, str) or name not in choices:
        listed = ", ".join(map(repr, choices)) + did_you_mean(name, choices)
        raise InputError(f"unknown {what} {name!r}: choose from {listed}")
    return choices[name]
