"""Importing a kernel as plain Python, with the arithmetic that it has in C.

C widens what it reads from an array. NumPy keeps it narrow: a byte times ten overflows, and
True + True is True. So in a kernel, every `array[i]` is made to give a Python number. The lines
stay where they are, and a debugger shows the source as it is.
"""

import ast
from importlib.machinery import SourceFileLoader
from types import CodeType, ModuleType
from typing import Any

import numpy as np


def _widened(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


class _Widening(ast.NodeTransformer):
    def visit_Subscript(self, node: ast.Subscript) -> ast.expr:
        self.generic_visit(node)
        if not isinstance(node.ctx, ast.Load):
            return node
        return ast.copy_location(ast.Call(ast.Name("__widened__", ast.Load()), [node], []), node)


class KernelLoader(SourceFileLoader):
    def get_code(self, fullname: str) -> CodeType | None:
        source = self.get_source(fullname) or ""
        if "\nimport cython\n" not in source:
            return super().get_code(fullname)
        tree = ast.fix_missing_locations(_Widening().visit(ast.parse(source)))
        return compile(tree, self.path, "exec", dont_inherit=True)

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__widened__"] = _widened
        super().exec_module(module)
