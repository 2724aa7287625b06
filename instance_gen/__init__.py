"""What is solved: instances, their file formats, generators and benchmark suites."""

from instance_gen.errors import InputError
from instance_gen.generators.generate import generate
from instance_gen.generators.recipe import Recipe
from instance_gen.instance import Instance
from instance_gen.json_format import write_instance
from instance_gen.options import InstanceOptions
from instance_gen.reading import read_instance
from instance_gen.rules import Rules
from instance_gen.suites.best_values import BestKnown
from instance_gen.suites.catalogue import best_known

__all__ = [
    "BestKnown",
    "InputError",
    "Instance",
    "InstanceOptions",
    "Recipe",
    "Rules",
    "best_known",
    "generate",
    "read_instance",
    "write_instance",
]
