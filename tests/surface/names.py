"""Prints the job's options, and the calls, parameters and fields of the Python package.

The package is read and not imported, so that it needs none of its dependencies.
usage: names.py LIBRARY PACKAGE_FOLDER
"""
import ast
import ctypes
import itertools
import sys
from collections.abc import Iterator
from pathlib import Path


def job_options(library: str) -> Iterator[str]:
    option = ctypes.CDLL(library).gw_job_option
    option.argtypes, option.restype = [ctypes.c_size_t], ctypes.POINTER(ctypes.c_char_p)
    for info in itertools.takewhile(bool, map(option, itertools.count())):
        name, kind, value = (text.decode() for text in info[:3])
        yield f"option {name}: {kind}"
        if kind == "choice":
            yield from (f"option {name}: {choice}" for choice in value.split("|"))


def names_in(node: ast.stmt, owner: str) -> Iterator[str]:
    """A parameter that can be given by its place is listed with that."""
    if isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name) and not node.target.id.startswith("_"):
        yield f"{owner}.{node.target.id}"
    elif isinstance(node, ast.FunctionDef) and (not node.name.startswith("_") or node.name.startswith("__")):
        call = f"{owner}.{node.name}"
        yield call
        yield from (f"{call}({place}: {arg.arg})" for place, arg in enumerate(node.args.posonlyargs + node.args.args) if arg.arg != "self")
        yield from (f"{call}({arg.arg}=)" for arg in node.args.kwonlyargs)
    elif isinstance(node, ast.ClassDef):
        yield f"{owner}.{node.name}"
        for member in node.body:
            yield from names_in(member, f"{owner}.{node.name}")


def python_names(package: Path) -> Iterator[str]:
    bodies = {path.stem: ast.parse(path.read_text()).body for path in package.glob("*.py")}
    classes = {node.name: node for body in bodies.values() for node in body if isinstance(node, ast.ClassDef)}
    for module, body in bodies.items():
        is_top = module == "__init__"
        exported = [ast.literal_eval(node.value) for node in body if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__"]
        for node in itertools.chain(*(other for name, other in bodies.items() if name.startswith("_"))) if is_top else body:
            if isinstance(node, (ast.FunctionDef, ast.ClassDef)) and exported and node.name in exported[0]:
                yield from names_in(node, "python gifwright" if is_top else f"python gifwright.{module}")
                # The fields of a base that is not exported can be reached only through this class.
                for base in map(ast.unparse, node.bases if is_top and isinstance(node, ast.ClassDef) else []):
                    for member in classes[base].body if base in classes and base not in exported[0] else []:
                        yield from names_in(member, f"python gifwright.{node.name}")


if __name__ == "__main__":
    print(*job_options(sys.argv[1]), *python_names(Path(sys.argv[2])), sep="\n")
