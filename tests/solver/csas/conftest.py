import pytest

from solver.csas import polish


@pytest.fixture(autouse=True)
def _small_models(monkeypatch):
    """Models of the usual size would take HiGHS most of the tests' time."""
    monkeypatch.setattr(polish, "WHOLE_VARIABLES", 110)
    monkeypatch.setattr(polish, "NEIGHBOURHOOD_VARIABLES", 60)
