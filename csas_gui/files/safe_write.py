"""Writing a file so that the old one stays whole until the new one is."""

import errno
import os
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sim import InputError

_NO_PERMISSION = "there is no permission to write there, or another program has the file open"
_RETRY_SECONDS = (0.05, 0.1, 0.2, 0.4, 0.8)
"""On Windows, a virus scanner or a syncing folder holds a new file for a moment."""
_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "your share of the disk is full",
    errno.EFBIG: "the disk does not take a file this large",
    errno.EROFS: "the folder is read-only",
    errno.EACCES: _NO_PERMISSION,
    errno.EPERM: _NO_PERMISSION,
    errno.ENOENT: "the folder does not exist",
    errno.ENOTDIR: "the folder does not exist",
    errno.EISDIR: "that is a folder",
}


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary file beside `path`, which takes its place if the block ends well."""
    with _draft_for(path) as (draft, target):
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        _replace_patiently(draft, target)


def check_writable(path: Path) -> None:
    """Raise now what writing would raise later, so that no long run is wasted."""
    with _draft_for(path) as (_, target):
        if target.exists():
            target.open("rb+").close()  # Windows refuses this while Excel has the file open.


def real_path(path: Path) -> Path:
    """Like `Path.resolve`, which before Python 3.13 raises at a link that leads to itself."""
    return Path(os.path.realpath(path))


def _replace_patiently(draft: Path, target: Path) -> None:
    for pause in _RETRY_SECONDS:
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    draft.replace(target)


@contextmanager
def _draft_for(path: Path) -> Iterator[tuple[Path, Path]]:
    target = real_path(path)  # Writes through a link, and leaves the link in place.
    draft = target.parent / f".csas-{uuid.uuid4().hex[:12]}{target.suffix}"
    try:
        if target.is_symlink():
            raise OSError(errno.EINVAL, "that is a link which leads to itself")
        if target.is_dir():
            raise OSError(errno.EISDIR, "")
        if target.exists() and not target.is_file():
            raise OSError(errno.EINVAL, "that is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "")
        draft.touch(exist_ok=False)
        yield draft, target
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0, error.strerror or str(error))
        raise InputError(f"{path} was not written: {cause}.") from error
    finally:
        with suppress(OSError):
            draft.unlink()
