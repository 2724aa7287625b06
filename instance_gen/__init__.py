"""What is solved: instances, their file formats, generators and benchmark suites."""

from instance_gen.errors import InputError
from instance_gen.instance import Instance

__all__ = ["InputError", "Instance"]
