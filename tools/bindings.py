"""Writes the raw layers of the Fortran, Rust and Julia bindings from orthant.h."""

import textwrap
from pathlib import Path

import c_header
from c_header import NUMBERS, Function, Header, Parameter

NOTICE = "Written from orthant.h, which documents each item, by `./dev format`. Do not edit."

FORTRAN_TYPES = {
    "int32_t": "integer(c_int32_t)",
    "int64_t": "integer(c_int64_t)",
    "double": "real(c_double)",
    "char": "character(kind=c_char)",
}
# C does not tell a place for one number from an array, and Fortran must.
OUTPUT_ARRAYS = {
    "double": {"b", "diagonal", "factor", "product", "values", "x", "y"},
    "int64_t": {"column_indices", "indices", "order", "row_offsets"},
}
MAY_BE_NULL = {"gradient", "parameter"}

RUST_TYPES = {"int32_t": "i32", "int64_t": "i64", "double": "f64", "char": "c_char", "void": "c_void"}
RUST_KEYWORDS = {"where"}

JULIA_TYPES = {"int32_t": "Int32", "int64_t": "Int64", "double": "Float64", "char": "UInt8"}


def fortran_declaration(parameter: Parameter) -> str:
    name, plain = parameter.name, FORTRAN_TYPES.get(parameter.base)
    if parameter.is_callback:
        return f"type(c_funptr), value :: {name}"
    if parameter.depth == 0:
        return f"{plain}, value :: {name}"
    if parameter.depth == 2:
        return f"type(c_ptr), intent(in) :: {name}(*)" if parameter.is_list else f"type(c_ptr), intent(out) :: {name}"
    if plain is None or name in MAY_BE_NULL:
        return f"type(c_ptr), value :: {name}"
    if parameter.is_const:
        return f"{plain}, intent(in) :: {name}(*)"
    is_array = name in OUTPUT_ARRAYS.get(parameter.base, ())
    return f"{plain}, intent(inout) :: {name}(*)" if is_array else f"{plain}, intent(out) :: {name}"


def fortran_interface(function: Function) -> list[str]:
    names = ", ".join(parameter.name for parameter in function.parameters)
    returns = FORTRAN_TYPES[function.returns.base] if function.returns.depth == 0 else "type(c_ptr)"
    head = textwrap.wrap(f"{returns} function {function.name}({names}) bind(c)", 110)
    body = ["import", *map(fortran_declaration, function.parameters)]
    return ["    " + " &\n        ".join(head), *(f"      {line}" for line in body), "    end function"]


def fortran(header: Header) -> list[str]:
    return [
        f"! {NOTICE}",
        "module orthant_raw",
        "  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr",
        "  implicit none",
        "  private :: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr",
        "",
        *(f"  integer(c_int32_t), parameter :: {name.lower()} = {value}" for name, value in header.constants.items()),
        "",
        "  abstract interface",
        *(line for callback in header.callbacks for line in fortran_interface(callback)),
        "  end interface",
        "",
        "  interface",
        *(line for function in header.functions for line in fortran_interface(function)),
        "  end interface",
        "end module",
    ]


def rust_type(parameter: Parameter) -> str:
    inner = "*const " if parameter.is_const else "*mut "
    outer = "*const " if parameter.is_list else "*mut "
    return ["", inner, outer + inner][parameter.depth] + RUST_TYPES.get(parameter.base, parameter.base)


def rust_signature(function: Function) -> str:
    listed = (f"{'r#' * (each.name in RUST_KEYWORDS)}{each.name}: {rust_type(each)}" for each in function.parameters)
    return f"({', '.join(listed)}) -> {rust_type(function.returns)}"


def rust(header: Header) -> list[str]:
    return [
        f"//! {NOTICE}",
        "#![allow(missing_docs, non_camel_case_types)]",
        "",
        "use std::os::raw::{c_char, c_void};",
        "",
        *(f"pub const {name}: i32 = {value};" for name, value in header.constants.items()),
        "",
        *(f"#[repr(C)] #[derive(Debug)] pub struct {name} {{ _opaque: [u8; 0] }}" for name in header.handles),
        "",
        *(f'pub type {each.name} = Option<unsafe extern "C" fn{rust_signature(each)}>;' for each in header.callbacks),
        "",
        'extern "C" {',
        *(f"    pub fn {each.name}{rust_signature(each)};" for each in header.functions),
        "}",
    ]


def julia_type(parameter: Parameter) -> str:
    if parameter.is_callback:
        return "Ptr{Cvoid}"
    if parameter.base == "char" and parameter.depth == 1:
        return "Cstring"
    return "Ptr{" * parameter.depth + JULIA_TYPES.get(parameter.base, "Cvoid") + "}" * parameter.depth


def julia_function(function: Function) -> str:
    names = [f"{each.name}_" if each.name == "where" else each.name for each in function.parameters]
    types = ", ".join(map(julia_type, function.parameters)) + "," * (len(names) == 1)
    arguments = [f"(:{function.name}, liborthant)", julia_type(function.returns), f"({types})", *names]
    return f"{function.name}({', '.join(names)}) =\n    ccall({', '.join(arguments)})"


def julia(header: Header) -> list[str]:
    return [
        f"# {NOTICE}",
        "module Raw",
        "",
        'const liborthant = "liborthant.so.0"',
        "",
        *(f"const {name} = Int32({value})" for name, value in header.constants.items()),
        "",
        *map(julia_function, header.functions),
        "",
        "end",
    ]


def expected_texts(root: Path) -> dict[Path, str]:
    header = c_header.read()
    known = {*NUMBERS, "char", "void", *header.handles, *(callback.name for callback in header.callbacks)}
    for function in header.callbacks + header.functions:
        if strange := [each.spelling for each in function.parameters if each.base not in known]:
            raise ValueError(f"{function.name} takes a {strange[0]}, which the C interface does not allow")
    writers = {"fortran/orthant_raw.f90": fortran, "rust/src/raw.rs": rust, "julia/src/raw.jl": julia}
    return {root / "capi" / name: "\n".join(write(header)) + "\n" for name, write in writers.items()}
