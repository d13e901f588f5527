"""Regression, classification, clustering and components."""

from harness.family import TOLERANCES, Family, Side, orthant, tolerances_from

GAP = 1e-6
ITERATIONS = tuple(float(round(10 * 1.3**step)) for step in range(16))
CLASSES = {"a9a": "a9a", "ijcnn1": "ijcnn1", "reuters": "reuters"}
TALL = {"dense, 50000 x 200": "tall"}
SLOW_TOLERANCES = (1e-4, 1e-5, 1e-6)  # for a kernel machine, whose time hardly depends on it


def scikit(function: str, *settings: str, efforts: tuple[float, ...] = TOLERANCES) -> Side:
    return Side("scikit-learn", function, ("sklearn", *settings), " ".join(settings), efforts=efforts)


def intel(function: str, *settings: str, efforts: tuple[float, ...] = TOLERANCES) -> Side:
    return Side("scikit-learn-intelex", function, ("sklearnex", *settings), efforts=efforts)


def logistic(penalty: str, *solvers: str) -> Family:
    function = "classifiers.logistic_by_scikit"
    peers = [Side("LIBLINEAR", "classifiers.logistic_by_liblinear", efforts=TOLERANCES)]
    peers += [scikit(function, solver) for solver in solvers] + [intel(function, "lbfgs")] * (penalty == "l2")
    ours, work = orthant("classifiers.logistic_by_orthant"), f"logistic regression, {penalty}"
    return Family(f"logistic_{penalty}", work, f"classifiers.with_{penalty}", CLASSES | TALL, ours, tuple(peers), GAP)


def path_solver(name: str) -> Side:
    environment = "glmnet" if name == "glmnet" else "lasso"
    return Side(name, f"lasso.{name}", environment=environment, efforts=tolerances_from(1e-4))


FAMILIES = [
    Family(
        "lasso_path",
        "lasso path",
        "lasso.load",
        {"correlated, 1000 x 5000": "wide", "reuters": "reuters", "ijcnn1": "ijcnn1"},
        orthant("lasso.by_orthant"),
        tuple(map(path_solver, ("glmnet", "adelie", "celer", "skglm"))),
        GAP,
    ),
    logistic("l2", "newton-cholesky", "lbfgs"),
    logistic("l1", "liblinear"),
    Family(
        "svm_linear",
        "linear SVM",
        "classifiers.linear",
        CLASSES,
        orthant("classifiers.svm_by_orthant"),
        (
            Side("scikit-learn", "classifiers.linear_svm_by_scikit", remark="LinearSVC", efforts=TOLERANCES),
            Side("LIBLINEAR", "classifiers.liblinear", ("-s 3",), efforts=TOLERANCES),
        ),
        GAP,
    ),
    Family(
        "svm_gaussian",
        "Gaussian SVM",
        "classifiers.gaussian",
        {"a9a, 12000 rows": "a9a 12000", "ijcnn1, 20000 rows": "ijcnn1 20000", "rings, 6000 x 50": "rings"},
        orthant("classifiers.svm_by_orthant"),
        (
            intel("classifiers.svm_by_scikit", efforts=SLOW_TOLERANCES),
            Side("LIBSVM", "classifiers.libsvm", efforts=SLOW_TOLERANCES),
        ),
        GAP,
    ),
    Family(
        "kmeans",
        "k-means",
        "clusters.means",
        {
            "blobs, 100000 x 32, k = 100": "blobs 100",
            "colours, 200000 x 3, k = 32": "colours 32",
            "ijcnn1, k = 50": "ijcnn1 50",
        },
        orthant("clusters.by_orthant"),
        (
            intel("clusters.by_scikit", "lloyd", efforts=tolerances_from(1e-3)),
            Side("faiss", "clusters.by_faiss", efforts=ITERATIONS),
            *(scikit("clusters.by_scikit", kind, efforts=tolerances_from(1e-3)) for kind in ("lloyd", "elkan")),
        ),
        1e-4,  # within the reach of single precision
    ),
    Family(
        "linkage",
        "average linkage",
        "clusters.tree",
        {"blobs, 6000 x 32": "blobs 6000", "colours, 6000 x 3": "colours 6000", "ijcnn1, 6000 rows": "ijcnn1 6000"},
        orthant("clusters.linkage_by_orthant"),
        (Side("fastcluster", "clusters.linkage_by_fastcluster"),),
        1e-9,
    ),
    Family(
        "pca",
        "PCA, 20 components",
        "components.principal",
        {"dense, 30000 x 500": "spread", "correlated, 1000 x 5000": "wide", "reuters": "reuters"},
        orthant("components.pca_by_orthant"),
        (
            intel("components.pca_by_scikit", "covariance_eigh", efforts=(0.1,)),
            scikit("components.pca_by_scikit", "covariance_eigh", efforts=(0.1,)),
            *(scikit("components.pca_by_scikit", solver) for solver in ("arpack", "randomized")),
        ),
        1e-9,
    ),
    Family(
        "nmf",
        "NMF, rank 20",
        "components.nonnegative",
        {"dense, 2000 x 1000": "parts", "reuters": "reuters", "MovieTweetings": "ratings"},
        Side("Orthant", "components.nmf_by_orthant", efforts=ITERATIONS),
        (Side("scikit-learn", "components.nmf_by_scikit"),),
        1e-3,  # each side comes to a local minimum of its own
    ),
]
