import tarfile

import pytest

from tests.compatibility.record import RELEASES


@pytest.fixture(scope="session", params=sorted(RELEASES.iterdir()), ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture(scope="session")
def files(release, tmp_path_factory):
    """The release's data folders and warehouse, as record.py describes them."""
    folder = tmp_path_factory.mktemp(release.name)
    with tarfile.open(release / "files.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return folder
