"""Solve and benchmark deliveries by trucks and drones working in parallel.

Has the public names of `instance_gen`, `solvers`, `warehouse` and `runner`, and loads each on first use.
"""

from importlib import import_module as _import_module

from pdsbench import packages as _packages


def __getattr__(name: str) -> object:
    if name == "__version__":
        return _import_module("importlib.metadata").version("pdsbench")
    if name == "__all__":
        return sorted(_packages.public_names())
    if (package := _packages.public_names().get(name)) is None:
        raise AttributeError(f"module 'pdsbench' has no attribute {name!r}")
    _packages.refuse_shadows(package)
    return getattr(_import_module(package), name)


def __dir__() -> list[str]:
    return [*_packages.public_names(), "__version__"]
