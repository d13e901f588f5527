"""What orthant.h declares. The header keeps to a narrow part of C, which a few patterns cover."""

import re
from dataclasses import dataclass
from pathlib import Path

HEADER = Path(__file__).resolve().parent.parent / "capi/include/orthant.h"
NUMBERS = ("int32_t", "int64_t", "double")


@dataclass(frozen=True)
class Parameter:
    name: str
    spelling: str  # of its type in C

    @property
    def base(self) -> str:
        return re.sub(r"\bconst\b|[* ]", "", self.spelling)

    @property
    def depth(self) -> int:
        return self.spelling.count("*")

    @property
    def is_const(self) -> bool:
        """Of what the pointers lead to in the end."""
        return self.spelling.startswith("const ")

    @property
    def is_list(self) -> bool:
        """An array of handles, as opposed to the place for one."""
        return self.spelling.endswith("const*")

    @property
    def is_callback(self) -> bool:
        return self.base.endswith("_callback")


@dataclass(frozen=True)
class Function:
    name: str
    returns: Parameter
    parameters: list[Parameter]


@dataclass(frozen=True)
class Header:
    constants: dict[str, int]
    handles: list[str]
    callbacks: list[Function]
    functions: list[Function]


def parse_function(returns: str, name: str, listed: str) -> Function:
    pairs = [text.strip().rsplit(" ", 1) for text in listed.split(",") if text != "void"]
    return Function(name, Parameter("", returns), [Parameter(own, spelling) for spelling, own in pairs])


def read(path: Path = HEADER) -> Header:
    text = re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.DOTALL)
    constants = {name: int(value) for name, value in re.findall(r"^#define (\w+) \(?(-?\d+)\)?$", text, re.MULTILINE)}
    header = Header(constants, [], [], [])
    *statements, _ = re.sub(r'^(#.*|extern "C" \{|\})$', "", text, flags=re.MULTILINE).split(";")
    for statement in (" ".join(words.split()) for words in statements):
        if match := re.fullmatch(r"typedef struct (\w+) \1", statement):
            header.handles.append(match[1])
        elif match := re.fullmatch(r"typedef (int32_t) \(\*(\w+_callback)\)\((.*)\)", statement):
            header.callbacks.append(parse_function(*match.groups()))
        elif match := re.fullmatch(r"(int32_t|const char\*) (orthant_\w+)\((.*)\)", statement):
            header.functions.append(parse_function(*match.groups()))
        else:
            raise ValueError(f"the C interface has no place for a declaration like '{statement}'")
    return header
