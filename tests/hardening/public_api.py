"""The public names, signatures and commands. The list only grows; after a deliberate change, run

python tests/hardening/public_api.py
"""

import inspect
import re
from pathlib import Path

import click

import planum
from planum.cli._main import _planum

LIST = Path(__file__).with_name("public-api.txt")
PROTOCOLS = ("__bool__", "__contains__", "__getitem__", "__index__", "__iter__", "__len__")


def public_objects(module=planum, prefix=""):
    """{dotted name: object}, with the members that planum's classes define themselves."""
    found = {}
    for name in module.__all__:
        thing = getattr(module, name)
        if inspect.ismodule(thing):
            found |= public_objects(thing, f"{name}.")
            continue
        found[prefix + name] = thing
        if inspect.isclass(thing):
            found |= {f"{prefix}{name}.{key}": value for key, value in _members(thing).items()}
    return dict(sorted(found.items()))


def _members(cls):
    own = [base for base in cls.__mro__ if base.__module__.startswith("planum")]
    if planum.Graph in own[1:]:  # a kind of Graph lists only what it adds
        own = [cls]
    names = {key for base in own for key in vars(base) if key[0] != "_" or key in PROTOCOLS}
    declared = [name for name in inspect.get_annotations(cls) if name[0] != "_"]
    return dict.fromkeys(declared) | {name: getattr(cls, name) for name in names}


def commands():
    context = click.Context(_planum)
    return {name: _planum.get_command(context, name) for name in _planum.list_commands(context)}


def _signature(thing):
    """Without annotations, whose spelling depends on the versions of Python and NumPy."""
    if inspect.isclass(thing) and issubclass(thing, Exception):
        return f" < {', '.join(base.__name__ for base in thing.__bases__)}"
    if not callable(thing) or (inspect.isclass(thing) and not _has_constructor(thing)):
        return ""
    parameters = inspect.signature(thing).parameters.values()
    return str(inspect.Signature([p.replace(annotation=p.empty) for p in parameters]))


def _has_constructor(cls):
    """One that takes private arguments is not for users."""
    return not any(name.startswith("_") for name in inspect.signature(cls).parameters)


def _usage(parameter):
    choices = getattr(parameter.type, "choices", ())
    names = "/".join(parameter.opts + parameter.secondary_opts)
    if isinstance(parameter, click.Argument):
        names = parameter.human_readable_name
    return f"{names} {{{','.join(choices)}}}" if choices else names


def listing():
    lines = [name + _signature(thing) for name, thing in public_objects().items()]
    for name, command in commands().items():
        lines += [f"planum {name} {_usage(parameter)}" for parameter in command.params]
    return lines


def listed():
    return set(LIST.read_text(encoding="utf-8").splitlines())


def serves(new, old):
    """Whether a program written against the line `old` works with the line `new`."""
    (name, before), (new_name, after) = map(_name_and_items, (old, new))
    if name != new_name or not before:
        return name == new_name and not (after and "(" not in new)
    positional = before[: before.index("*")] if "*" in before else before
    added = [item for item in after if item not in before]
    if "(" not in old:  # the choices of an option, or the bases of an error
        return set(before) <= set(after)
    in_place = after[: len(positional)] == positional
    return in_place and set(before) <= set(after) and all("=" in x or x[0] in "*/" for x in added)


def _name_and_items(line):
    name, items = re.fullmatch(r"([^(<{]*?)(?: ?[(<{] ?(.*?)[)}]?)?", line).groups()
    return name, re.split(", ?", items) if items else []


if __name__ == "__main__":
    new = [line for line in listing() if line not in listed()]
    LIST.write_text(
        LIST.read_text(encoding="utf-8") + "".join(f"{line}\n" for line in new), encoding="utf-8"
    )
