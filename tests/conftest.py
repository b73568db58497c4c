import pytest
from hypothesis import settings

from engine import ReoptimizeSettings, reoptimize, sample_case

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def workshop():
    return sample_case("workshop")


@pytest.fixture(scope="session")
def workshop_result(workshop):
    return reoptimize(workshop, ReoptimizeSettings(time_limit=120))
