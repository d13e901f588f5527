"""Linear, quadratic and semidefinite programs."""

from harness.family import Family, Side, orthant, tolerances_from

ACCURACY = 1e-6
OURS = orthant("quadratic_solvers.by_orthant")
EFFORTS = tolerances_from(1e-4)[::2]


def solver(name: str, *settings: str, remark: str = "", efforts: tuple[float, ...] = (0.0,)) -> Side:
    environment = "native" if name == "Clp" else "solvers"
    return Side(name, f"quadratic_solvers.{name.lower()}", settings, remark, environment, efforts)


def collection(key: str, work: str, inputs: dict[str, str], limit: float, *peers: Side) -> Family:
    return Family(key, work, "quadratic.collection", inputs, OURS, peers, ACCURACY, limit, is_collection=True)


LINEAR = (
    solver("Clp", "automatic"),
    solver("HiGHS", "simplex", remark="simplex"),
    solver("HiGHS", "ipx", remark="IPX"),
    solver("HiGHS", "hipo", remark="HiPO"),
)
QUADRATIC = (
    Side("PIQP", "quadratic_solvers.piqp_by_stages", remark="multistage", efforts=EFFORTS),
    solver("PIQP", efforts=EFFORTS),
    solver("OSQP", efforts=tolerances_from(1e-3)[::2]),
    solver("Clarabel", efforts=EFFORTS),
)

FAMILIES = [
    collection("lp", "small LPs; the peers' simplex also gives a vertex", {"63 of Netlib": "lp"}, 2, *LINEAR),
    collection(
        "lp_large", "middle-sized LPs; likewise", {"68 of Kennington, Meszaros and others": "lp-large"}, 5, *LINEAR
    ),
    collection(
        "qp",
        "small QPs",
        {"88 of Maros and Meszaros": "qp"},
        2,
        *(solver("PIQP", remark=f"tolerance {text}", efforts=(float(text),)) for text in ("1e-7", "1e-8")),
        solver("Clarabel", efforts=(1e-8,)),
    ),
    Family(
        "qp_large",
        "large QPs",
        "quadratic.generated",
        {
            "portfolio, 20000 assets": "portfolio 20000 50",
            "tracking, 16 states, 1000 steps": "tracking 16 8 1000",
            "flow on a grid, 120^2, shuffled": "network 120 --shuffle",
        },
        OURS,
        (QUADRATIC[1], *QUADRATIC[::2], QUADRATIC[3]),
        ACCURACY,
    ),
    Family(
        "mpc",
        "model predictive control",
        "quadratic.generated",
        {
            "6 masses, 30 steps": "masses 6 30",
            "tracking, 30 states, 50 steps": "tracking 30 10 50",
            "tracking, 4 states, 20 steps, shuffled": "tracking 4 2 20 --shuffle",
        },
        OURS,
        QUADRATIC,
        ACCURACY,
    ),
    Family(
        "sdp",
        "semidefinite programs",
        "semidefinite.collection",
        {"50 of SDPLIB": "sdp"},
        orthant("semidefinite.by_orthant"),
        (Side("CSDP", "semidefinite.csdp", uses_system_blas=True), Side("sdpa-python", "semidefinite.sdpa")),
        ACCURACY,
        limit=10,
        is_collection=True,
    ),
]
