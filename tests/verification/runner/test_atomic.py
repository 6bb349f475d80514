import errno
import os
import shutil

import pytest

from ordinal_mms.spec.errors import InputError
from ordinal_mms.verification.runner.atomic import write_atomically


def test_a_plain_file_is_replaced_and_keeps_its_mode(write):
    path = write("page", "old")
    path.chmod(0o640)
    with path.open() as before:
        write_atomically(path, "new")
        assert (before.read(), path.read_text()) == ("old", "new")
    assert path.stat().st_mode & 0o777 == 0o640


def test_a_read_only_file_is_refused_and_kept(write):
    path = write("page", "old")
    path.chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        write_atomically(path, "new")
    assert path.read_text() == "old"


@pytest.mark.parametrize("link", [os.link, os.symlink])
@pytest.mark.parametrize("new", ["n", "a longer text"])
def test_links_are_kept(write, tmp_path, link, new):
    path, other = write("page", "old text"), tmp_path / "other"
    link(path, other)
    write_atomically(other, new)
    assert (path.read_text(), path.samefile(other)) == (new, True)


def test_an_open_descriptor_is_written_where_it_stands(write, tmp_path):
    path = write("log", "earlier\n")
    with path.open("a") as log:
        (tmp_path / "link").symlink_to(f"/dev/fd/{log.fileno()}")
        write_atomically(f"/dev/fd/{log.fileno()}", "one\n")
        write_atomically(tmp_path / "link", "two\n")
    assert path.read_text() == "earlier\none\ntwo\n"


def test_a_file_that_cannot_be_replaced_is_written_in_place(write, monkeypatch):
    def mounted(*_):
        raise OSError(errno.EBUSY, "Device or resource busy")

    path = write("page", "old")
    monkeypatch.setattr("pathlib.Path.replace", mounted)
    write_atomically(path, "new")
    assert [file.read_text() for file in path.parent.iterdir()] == ["new"]


def test_a_finished_checkpoint_may_be_read_only(cli, root, tmp_path):
    path = shutil.copy(root / "tests/stored/search-checkpoint-1.json", tmp_path)
    os.chmod(path, 0o444)
    done = cli("search", "--agents", 3, "--goods", 8, "--out-of", 3, "--checkpoint", path)
    assert done.status == 0, done.err
