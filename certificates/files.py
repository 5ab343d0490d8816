"""Output files that are whole or absent, never half written."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..instances.errors import InputError


def make_folder(folder: Path) -> None:
    """Call this before the work, so that a bad folder costs nothing."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be used as the output folder: {error.strerror}", folder) from None
    if not os.access(folder, os.W_OK):
        raise InputError("the output folder is not writable", folder)


def write_atomically(path: Path, text: str) -> None:
    temporary = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        with temporary.open("w", encoding="utf-8", newline="") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", path) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


@contextmanager
def locked(path: Path, wait: bool = True) -> Iterator[None]:
    """Exclusive use of an existing file or folder among zrace processes."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        except BlockingIOError:
            raise InputError("another zrace process is using this", path) from None
        except OSError:
            pass  # some network file systems have no locks
        yield
    finally:
        os.close(descriptor)
