"""Smooth minimisation, with bounds and with constraints."""

from harness.family import Family, Side, orthant, tolerances_from

ACCURACY = 1e-6
# A line search that compares values alone ends in their rounding errors, with a gradient up to this share of the first.
GRADIENT_ACCURACY = 5e-5
GRADIENTS = tolerances_from(1e-2)


def compiled(name: str, variant: str, remark: str, efforts: tuple[float, ...] = GRADIENTS) -> Side:
    return Side(name, "nonlinear.compiled", (name.lower(), variant), remark, "native", efforts)


def counted(name: str, memory: str) -> Side:
    environment = "solvers" if name == "SciPy" else "native"
    return Side(name, "nonlinear.evaluations", (name.lower(), memory), f"memory {memory}", environment)


# NLopt stops on the change in f, which falls as the square of the gradient.
NLOPT = compiled("NLopt", "6", "L-BFGS", (1e-8, 1e-10, 1e-12, 1e-14, 0.0))
SCIPY = Side("SciPy", "nonlinear.lbfgsb", ("6",), "L-BFGS-B", efforts=GRADIENTS)

FAMILIES = [
    Family(
        "lbfgs",
        "L-BFGS",
        "nonlinear.load",
        {
            "Rosenbrock, n = 200000": "rosenbrock 200000",
            "minimal surface, 150^2": "surface 150",
            "smoothing on a random network, n = 50000": "network 50000",
        },
        orthant("nonlinear.compiled", "orthant"),
        (compiled("libLBFGS", "6", ""), compiled("Ceres", "6", ""), NLOPT, SCIPY),
        GRADIENT_ACCURACY,
    ),
    Family(
        "lbfgsb",
        "L-BFGS with bounds",
        "nonlinear.load",
        {
            "chain of springs, n = 100000": "chain 100000",
            "surface over an obstacle, 150^2": "obstacle 150",
            "smoothing on a random network, n = 50000": "bounded_network 50000",
        },
        orthant("nonlinear.compiled", "orthant"),
        (SCIPY, NLOPT),
        GRADIENT_ACCURACY,
    ),
    Family(
        "mgh",
        "evaluations on small problems",
        "nonlinear.collection",
        {"the 35 of More, Garbow and Hillstrom": "mgh"},
        orthant("nonlinear.evaluations", "orthant"),
        tuple(counted(name, memory) for name in ("SciPy", "Ceres", "NLopt") for memory in ("10", "30")),
        0,
        limit=5000,
        is_collection=True,
        counts_evaluations=True,
    ),
    Family(
        "nlp_small",
        "small nonlinear programs",
        "nonlinear.collection",
        {"39 of Hock and Schittkowski": "hock_schittkowski"},
        orthant("nonlinear.small", "orthant", "constrained"),
        (Side("NLopt", "nonlinear.small", ("nlopt", "slsqp"), "SLSQP", "native", (1e-10,)),),
        ACCURACY,
        limit=0.001,  # these take microseconds, and a longer limit would let two failures decide the mean
        shift=0,
        is_collection=True,
    ),
    Family(
        "nlp",
        "large nonlinear programs",
        "nonlinear.load",
        {
            "control of an oscillator, n = 30000": "oscillator 10000",
            "control of a semilinear equation, 80^2": "semilinear 80",
            "power flow on a random grid, 5000 buses": "power_flow 5000",
        },
        orthant("nonlinear.compiled", "orthant", "constrained"),
        tuple(compiled("Ipopt", mu, f"{mu} mu", tolerances_from(1e-6)[::2]) for mu in ("adaptive", "monotone")),
        ACCURACY,
    ),
]
