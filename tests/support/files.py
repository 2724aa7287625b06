"""Instance files for the tests of readers and commands."""

from pathlib import Path

import pytest

from instance_gen import InputError, read_instance

INPUTS = Path(__file__).parent.parent / "instance_gen" / "inputs"


def written(folder, content, name="input.txt"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def read(folder, content, **options):
    return read_instance(written(folder, content), **options)


def refusal(folder, content, **options):
    """The message for a file that must be refused."""
    with pytest.raises(InputError) as caught:
        read(folder, content, **options)
    message = str(caught.value)
    assert message.startswith(str(folder))
    assert message.isprintable()
    return message
