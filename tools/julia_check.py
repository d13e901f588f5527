"""Checks Julia code without Julia: its syntax, each ccall and @cfunction against orthant.h, and each call of Raw."""

from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path

import c_header
import tree_sitter_julia
from tree_sitter import Language, Node, Parser

# Apart from the generator's table, so that a slip in one shows.
C_TYPES = {
    "Int32": "int32_t",
    "Int64": "int64_t",
    "Float64": "double",
    "UInt8": "char",
    "Cvoid": "void",
    "Cstring": "char*",
}
CALLERS = ("call", "create", "report_of")  # they take a function of Raw; all but the first add the place for a handle


def text_of(node: Node) -> str:
    return (node.text or b"").decode()


def walk(node: Node) -> Iterator[Node]:
    yield node
    for child in node.children:
        yield from walk(child)


def positional(arguments: Node) -> list[Node]:
    before_keywords = takewhile(lambda each: each.type != ";", arguments.children)
    return [each for each in before_keywords if each.is_named and each.type != "line_comment"]


def as_c(julia: str) -> str:
    return as_c(julia[4:-1]) + "*" if julia.startswith("Ptr{") else C_TYPES.get(julia, julia)


def erased(parameter: c_header.Parameter) -> str:
    """To Julia, handles and callbacks are plain pointers."""
    base = "void" if parameter.base.startswith("orthant_") else parameter.base
    return base + "*" * (parameter.depth + parameter.is_callback)


def matches(function: c_header.Function, returns: Node, types: Node) -> bool:
    listed = [as_c(text_of(each)) for each in [returns, *types.named_children]]
    return types.type == "tuple_expression" and listed == list(map(erased, [function.returns, *function.parameters]))


def is_sound(name: str, arguments: list[Node], header: c_header.Header) -> bool:
    functions = {f"Raw.{function.name}": function for function in header.functions}
    if name == "ccall":
        function = functions.get("Raw." + text_of(arguments[0].named_children[0]).lstrip(":"))
        return (
            function is not None
            and matches(function, *arguments[1:3])
            and len(arguments) == 3 + len(function.parameters)
        )
    if name == "@cfunction":
        return any(matches(callback, *arguments[1:]) for callback in header.callbacks)
    count = len(arguments)
    if name in CALLERS and arguments and text_of(arguments[0]).startswith("Raw."):
        name, count = text_of(arguments[0]), count - (name == "call")
    return not name.startswith("Raw.") or (name in functions and count == len(functions[name].parameters))


def problems_in(path: Path, header: c_header.Header) -> Iterator[str]:
    known = {*header.constants, *(function.name for function in header.functions), "liborthant"}
    for node in walk(Parser(Language(tree_sitter_julia.language())).parse(path.read_bytes()).root_node):
        place, parts = f"{path}:{node.start_point[0] + 1}", node.named_children
        if node.is_error or node.is_missing:
            yield f"{place}: a syntax error"
        elif node.type == "field_expression" and text_of(parts[0]) == "Raw" and text_of(parts[1]) not in known:
            yield f"{place}: orthant.h has no {text_of(parts[1])}"
        elif node.type in ("call_expression", "macrocall_expression") and len(parts) > 1:
            arguments = positional(parts[1])
            if not is_sound(text_of(parts[0]), arguments, header):
                yield f"{place}: this does not match orthant.h: {text_of(node)}"


def problems(paths: list[Path]) -> list[str]:
    header = c_header.read()
    return [problem for path in paths for problem in problems_in(path, header)]
