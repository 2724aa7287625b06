"""Limits that lie well above real use, and are checked before memory is taken."""

from instance_gen.errors import InputError

MAX_CUSTOMERS = 10_000
MAX_NODES = MAX_CUSTOMERS + 1
MAX_FLEET = 10_000
MAX_FILE_BYTES = 256 * 2**20
MAX_GENERATED = 100_000
# Room for a huge time that stands for a closed road, yet sums and squares stay finite.
MAX_MAGNITUDE = 1e30
MIN_SPEED, MAX_SPEED = 1e-9, 1e9


def check_node_count(nodes: int) -> None:
    if nodes > MAX_NODES:
        raise InputError(f"there are more than {MAX_CUSTOMERS:,} customers, which is the limit.")


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"it holds more than {MAX_FILE_BYTES // 2**20} MB, which is the limit for a file.")
