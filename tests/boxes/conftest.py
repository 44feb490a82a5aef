import os
import shutil
import sys
from pathlib import Path

import pytest

from ssvep import read_study, simulate, train, write_recording
from ssvep_boxes._study_folder import make_study_folder
from tests.boxes.openvibe import Host, OpenVibe
from tests.boxes.support import STUDY


class StandIn(Host):
    """Plays scenarios in an isolated Python with no packages: this one, or the one that STAND_IN_PYTHON names."""

    def start_player(self, scenario, seconds=1000, more=()):
        python = os.environ.get("STAND_IN_PYTHON", sys.executable)
        return self.start([python, "-I", "-S", Path(__file__).parent / "stand_in/host.py", seconds, scenario, *more])


@pytest.fixture
def stand_in(tmp_path):
    with StandIn(tmp_path) as host:
        yield host


@pytest.fixture
def openvibe(tmp_path):
    with OpenVibe(tmp_path) as host:
        yield host


@pytest.fixture(params=["stand_in", "openvibe"])
def host(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="session")
def trained_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("trained")
    (folder / "study.toml").write_text(STUDY, encoding="utf-8")
    (folder / "recordings").mkdir()
    make_study_folder(folder)
    study = read_study(folder / "study.toml")
    training, use = (simulate(study, run=run, strength=2) for run in (1, 2))
    write_recording(training, folder / "recordings/training-[1].ov")
    write_recording(use, folder / "recordings/use-[2].ov")
    train(training, study).save(folder / "model.json")
    return folder


@pytest.fixture
def folder(trained_folder, tmp_path):
    """A study folder with two short recordings and a `thesis` model."""
    return shutil.copytree(trained_folder, tmp_path / "étude [1] d'Åsa")
