"""scikit-learn, and Intel's extension of it."""

from importlib import import_module
from typing import Any

from sides.job import version_of

DISTRIBUTIONS = {"sklearn": "scikit-learn", "sklearnex": "scikit-learn-intelex"}


def estimator(package: str, name: str) -> tuple[Any, str]:
    """The class with a name like "svm.SVC", and the version."""
    module, member = name.split(".")
    return getattr(import_module(f"{package}.{module}"), member), version_of(DISTRIBUTIONS[package])
