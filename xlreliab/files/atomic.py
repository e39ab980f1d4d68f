"""Writing a file whole or not at all."""

import os
import secrets
import shutil
from pathlib import Path

from xlreliab.errors import FileError


def write_whole(path: Path, content: bytes) -> None:
    """Write beside the target and then rename, so that a crash or a full disk leaves the old file as it was."""
    target = path.resolve()
    if target.exists() and not target.is_file():
        raise FileError(f"Cannot write {path}: it is not a plain file. Give a file's name.")
    if target.exists() and not os.access(target, os.W_OK):
        raise FileError(f"Cannot write {path}: it is read-only. Choose another name.")
    draft = target.with_name(f".xlreliab-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        cure = " Close it if it is open in Excel." if isinstance(error, PermissionError) else ""
        raise FileError(f"Cannot write {path}: {error.strerror}.{cure}") from None
    finally:
        if draft.exists():
            draft.unlink()
