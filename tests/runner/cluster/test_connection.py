import contextlib

import pytest

from instance_gen import InputError
from runner.cluster import connection


def test_a_ray_that_does_not_start_gives_one_sentence(monkeypatch):
    @contextlib.contextmanager
    def timing_out(**_):
        raise Exception("The current node\ntimed out during startup.")
        yield

    monkeypatch.setattr(connection, "_session", timing_out)
    message = "Ray did not start, so nothing was run: The current node timed out"
    with pytest.raises(InputError, match=message), connection.private_ray(1):
        pass
