"""Every benchmark, in the order of the published tables."""

from families import baselines, dense, direct, files, iterative, models, nonlinear, programs, spectral

FAMILIES = [
    family
    for module in (dense, direct, iterative, spectral, nonlinear, programs, models, files, baselines)
    for family in module.FAMILIES
]
