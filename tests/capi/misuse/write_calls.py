"""Writes a C program that calls every function of orthant.h: soundly, and then with each argument spoilt in turn.

A sound call must succeed. A null pointer, a negative or wrong length, or a model of the wrong kind must be refused.
The sanitizers watch for the rest.
"""

import re
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[3] / "tools"))
import c_header

BY_TYPE = {
    "int32_t": "0",
    "int64_t": "2",
    "double": "0.5",
    "double*": "REALS(1, 2)",
    "int64_t*": "INDICES(0, 1, 2)",
    "int32_t*": "NARROW(0, 1, 2)",
    "char*": '"misuse.output"',
    "char**": "(const char*[]){NULL}",
    "void*": "NULL",
    "orthant_apply_callback": "identity",
    "orthant_objective_callback": "bowl",
    "orthant_batch_callback": "batch",
    "orthant_arc_callback": "arc",
    "orthant_scalar_callback": "cosine",
    "orthant_proximal_callback": "stay",
    "orthant_separable_callback": "stay_one",
}

# For the functions that match a pattern, the arguments that their type does not settle.
SOUND = {
    "options_(set_(integer|real|text)|unset)": {"name": '"lambda"'},
    "options_set_text": {"value": '"1"'},
    "options_set_array": {"name": '"start"'},
    "options_set_indices": {"name": '"custom_order"'},
    "options_set_operator": {"name": '"inverse_metric"'},
    "result_(has|get_(integer|real|text))": {"name": '"status"'},
    "result_get_real": {"name": '"seconds"'},
    "result_get_(shape|array)": {"name": '"x"'},
    "result_get_item": {"result": "some_names()", "name": '"feature_names"', "position": "1"},
    "result_get_indices": {"result": "some_labels()", "name": '"labels"'},
    "matrix_create_banded": {"lower": "0", "upper": "1"},
    "matrix_generate": {"name": '"poisson2d"', "parameter": "NULL"},
    "matrix_generate_problem": {"name": '"mesh2d"'},
    "matrix_read": {"path": r'file_with("%%MatrixMarket matrix array real general\n1 1\n2\n")'},
    "matrix_(get_nonzeros|get_csr|set_values)": {"matrix": "a_sparse_matrix()", "offsets_length": "3"},
    "matrix_compute_ordering": {"a": "a_sparse_matrix()", "ordering": '"amd"'},
    "(factorization_(create|analyze)|preconditioner_.*)": {"a": "a_sparse_matrix()", "method": '"cholesky"'},
    "preconditioner_create": {"method": '"jacobi"'},
    "preconditioner_(refactor|describe)": {"approximate_inverse": "a_multigrid()"},
    "fit_polynomial": {"degree": "1"},
    "eigs|truncated_svd": {"options": 'options_with("count", "1")'},
    "arnoldi|lanczos": {"steps": "1"},
    "vector_norm": {"p": "2"},
    "matrix_norm": {"kind": '"one"'},
    "householder_apply": {"side": '"left"'},
    "factorization_(solve_least_squares|apply_q)": {"factorization": 'factorization_by("qr")'},
    "factorization_create_block": {"d": "another_matrix()"},
    "factorization_inertia": {"factorization": 'factorization_by("ldlt")'},
    "factorization_downdate": {"x": "REALS(1, 1)"},
    "matrix_center": {"count": "1"},
    "minimize_flow": {"tails": "INDICES(0, 0)", "heads": "INDICES(1, 1)", "supplies": "REALS(1, -1)"},
    "program_create_semidefinite": {"orders": "INDICES(2, 2)"},
    "program_read_mps": {"path": r'file_with("NAME\nROWS\n N c\nCOLUMNS\n x c 1\nENDATA\n")'},
    "program_read_sdpa": {"path": r'file_with("1\n1\n1\n1\n1 1 1 1 1\n")'},
    "program_set_array": {"name": '"c"'},
    "program_[gs]et_matrix": {"name": '"a"'},
    "(proximal|oracle)_create": {"name": '"simplex"'},
    "check_kkt": {"multiplier_count": "2"},
    "minimize_separable": {"count": "1", "row_upper": "REALS(3, 4)"},
    "fit|regularization_path|cross_validate": {"kind": '"ridge"'},
    "cross_validate": {"grid": 'options_with("folds", "2")'},
    "model_get_matrix": {"name": '"coefficients"'},
    "predict": {"length": "model_kind < supervised_kinds ? 2 : 0"},
    "recommend": {"user": "0"},
    "model_read": {"path": "a_model_file()"},
    "dataset_read(_ratings)?": {"path": "a_table()", "model": "NULL"},
}

# Where the header allows NULL.
NULLABLE = {
    ".*": "options grid parameters",
    "options_set_operator|program_set_matrix": "matrix",
    "options_set_workspace": "workspace",
    "matrix_create_operator": "apply_transposed",
    "matrix_generate_problem": "b mass modes",
    "symmetric_eigen": "b",
    "minimize_scalar|find_root": "derivative second_derivative",
    "proximal_create_custom": "value",
    "objective_create_smoothed": "set",
    "objective_evaluate": "gradient",
    "minimize_split": "f_smooth f_nonsmooth g_smooth g_nonsmooth a b",
    "minimize_consensus": "smooth nonsmooth g",
    "minimize_convex": "constraints",
    "nonlinear_program_create": "linear",
}

# Lengths that nothing in the same call could contradict, so that 3 is as good as 2.
FREE_LENGTHS = (
    "options_set_.*|vector_norm|householder|convergence_order|fit_polynomial|program_(create.*|set_array)"
    "|minimize|check_derivatives|nonlinear_least_squares|minimize_(sum|composite|consensus|constrained|by_.*)"
    "|proximal_(value|apply)|objective_evaluate|factorization_create_permutation"
)

SUPERVISED = "linear ridge lasso elastic_net logistic svm"
KINDS = {
    "model_get_matrix": SUPERVISED,
    "predict": f"{SUPERVISED} pca nmf robust_pca kmeans",
    "inverse_transform": "pca nmf robust_pca",
    "cut_tree": "hierarchical",
    "predict_entries": "completion recommender",
    "recommend": "recommender",
}


def matching(table, name):
    return [entry for pattern, entry in table.items() if re.fullmatch(pattern, name)]


def sound_argument(name, parameter):
    for given in reversed(matching(SOUND, name)):
        if parameter.name in given and not (parameter.depth == 2 and not parameter.is_list):
            return given[parameter.name]
    handle = parameter.base.removeprefix("orthant_")
    if handle == parameter.base or parameter.is_callback:
        return BY_TYPE.get(parameter.base + "*" * parameter.depth, "NULL")
    made = f"{'an' if handle[0] == 'o' else 'a'}_{handle}()"
    if parameter.is_list:
        return f"(const {parameter.base}*[]){{{made}, {made}}}"
    if parameter.depth == 2:
        return f"(const {parameter.base}*[]){{NULL}}" if parameter.is_const else f"new_{handle}()"
    return f"disown_{handle}({made})" if name.endswith("destroy") else made


def faults(name, parameter, sound):
    """Each is a spoilt argument, and whether the call is to succeed all the same."""
    if sound.startswith("options_with"):
        return  # the defaults do not suit so small a problem
    if (parameter.depth > 0 or parameter.is_callback) and sound != "NULL":
        is_optional = parameter.name in " ".join(matching(NULLABLE, name)).split() and (
            parameter.is_const or parameter.base != "orthant_options"
        )
        yield "NULL", is_optional or name.endswith("destroy")
    elif parameter.spelling == "int64_t" and parameter.name != "value":
        yield "-2", False
        if parameter.name.endswith("length") and sound == "2" and not re.fullmatch(FREE_LENGTHS, name):
            yield "3", False
    elif parameter.name in ("base", "transpose"):
        yield "7", False


def calls_of(function):
    name = function.name.removeprefix("orthant_")
    sound = [sound_argument(name, parameter) for parameter in function.parameters]
    accepted = KINDS.get(name, "")
    yield f'use_kind("{accepted.partition(" ")[0] or "linear"}");'

    def call(arguments, succeeds):
        # One after the other, because C leaves open the order of arguments.
        places = [f"{each.spelling} a{k} = {arguments[k]};" for k, each in enumerate(function.parameters)]
        listed = ", ".join(f"a{k}" for k in range(len(arguments)))
        briefly = (re.sub(r"[^\w-].*", "", each) for each in arguments)
        shown = f"{name}({', '.join(briefly)})"
        return f'{{ {" ".join(places)} expect({function.name}({listed}), {succeeds}, "{shown}"); }}'

    yield call(sound, "1")
    for k, parameter in enumerate(function.parameters):
        for spoilt, succeeds in faults(name, parameter, sound[k]):
            yield call([*sound[:k], spoilt, *sound[k + 1 :]], int(succeeds))
    if "a_model()" in sound:
        yield "for (model_kind = 0; model_kind < all_kinds; ++model_kind)"
        yield call(sound, f'is_among(" {accepted} ")' if accepted else "1")


FRAME = """#include "capi/misuse/fixtures.h"

static void use_kind(const char* name) {{
  for (model_kind = 0; strcmp(kinds[model_kind], name) != 0;) ++model_kind;
}}

static int is_among(const char* names) {{
  char word[room];
  snprintf(word, room, " %s ", kinds[model_kind]);
  return strstr(names, word) != NULL;
}}

static void expect(int32_t code, int succeeds, const char* call) {{
  check(succeeds ? code == ORTHANT_OK : code != ORTHANT_OK && code != ORTHANT_ERROR_INTERNAL, call, model_kind);
  {frees}
}}

{tests}

int main(void) {{
  {calls}
  return finish();
}}
"""

if __name__ == "__main__":
    header = c_header.read()
    functions = [function for function in header.functions if function.name != "orthant_last_error"]
    lines = "\n  ".join
    program = FRAME.format(
        frees=lines(f"free_{handle.removeprefix('orthant_')}();" for handle in header.handles),
        tests="\n".join(f"static void test_{each.name}(void) {{\n  {lines(calls_of(each))}\n}}" for each in functions),
        calls=lines(f"test_{function.name}();" for function in functions),
    )
    Path(sys.argv[1]).write_text(program)
