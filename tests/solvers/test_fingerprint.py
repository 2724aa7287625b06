import pytest

from solvers import budget, cache
from solvers.fingerprint import source_digest
from solvers.kernels import clock

CODE = b'def solve(x):\n    """Twice."""\n    return 2 * x, "text", 0\n'


@pytest.mark.parametrize(
    ("old", "new", "counts"),
    [
        (b"Twice", b"Double", False),
        (b'    """Twice."""\n', b"", False),
        (b"def", b'"""A module."""\n# A comment.\n\ndef', False),
        (b"\n", b"\r\n", False),
        (b"2 * x", b"(2*x)", False),
        (b"2 * x", b"3 * x", True),
        (b"2 * x", b"2.0 * x", True),
        (b"text", b"other", True),
        (b", 0", b", None", True),
        (b", 0", b", False", True),
        (b"def", b"not Python: def", True),
    ],
)
def test_only_an_edit_to_the_code_changes_a_digest(old, new, counts):
    assert (source_digest(CODE.replace(old, new)) != source_digest(CODE)) == counts


def test_another_processor_has_another_kernel_folder(monkeypatch):
    ours = cache.kernel_folder()
    monkeypatch.setattr("llvmlite.binding.get_host_cpu_name", lambda: "another")
    monkeypatch.setattr(cache, "processor_key", cache.processor_key.__wrapped__)
    assert cache.kernel_folder() != ours


def test_kernels_read_the_clock_of_budgets():
    clock.now()
    assert budget.now() - 1e-6 <= clock.now() <= budget.now() + 1e-6
