import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")

# No test may try the real download addresses.
os.environ["PDSBENCH_MIRROR"] = "http://127.0.0.1:9"


@pytest.fixture(scope="session")
def published_data():
    folder = os.environ.get("PDSBENCH_DATA")
    if not folder or not (Path(folder) / "saleu").is_dir():
        pytest.skip("needs the published files: run `pdsbench fetch` and set PDSBENCH_DATA")
    return Path(folder).resolve()
