"""The zip under a project file: JSON and NumPy members, read with limits and never as pickles."""

import io
import json
import zipfile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sim import InputError

MAX_UNPACKED_BYTES = 2 * 1024**3
MAX_JSON_BYTES = 512 * 1024**2


class Archive:
    def __init__(self, file: zipfile.ZipFile) -> None:
        self._file = file
        # zipfile never unpacks more than a member declares, so the declared sizes are a true bound.
        if sum(member.file_size for member in file.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES // 1024**3} GB.")

    def has(self, name: str) -> bool:
        return name in self._file.NameToInfo

    def write(self, name: str, data: bytes) -> None:
        self._file.writestr(name, data)

    def write_json(self, name: str, value: object, indent: int | None = None) -> None:
        self.write(name, json.dumps(value, indent=indent).encode())

    def write_array(self, name: str, array: NDArray[Any]) -> None:
        buffer = io.BytesIO()
        np.lib.format.write_array(
            buffer, array.astype(array.dtype.newbyteorder("<")), (1, 0), allow_pickle=False
        )
        self.write(name, buffer.getvalue())

    def read(self, name: str) -> bytes:
        if not self.has(name):
            raise InputError(f"its part {name} is missing.")
        return self._file.read(name)

    def read_json(self, name: str) -> Any:
        if self.has(name) and self._file.getinfo(name).file_size > MAX_JSON_BYTES:
            raise InputError(f"its part {name} is larger than the limit of {MAX_JSON_BYTES // 1024**2} MB.")
        data = self.read(name)
        try:
            return json.loads(data)
        except (ValueError, RecursionError) as error:
            raise InputError(f"its part {name} is not valid JSON, or is nested too deeply.") from error

    def read_texts(self, name: str) -> tuple[str, ...]:
        texts = self.read_json(name)
        if not isinstance(texts, list) or not set(map(type, texts)) <= {str}:
            raise InputError(f"its part {name} is not a list of texts.")
        return tuple(texts)

    def read_array(self, name: str, dtype: str, length: int) -> NDArray[Any]:
        data = self.read(name)
        header = io.BytesIO(data)
        try:
            np.lib.format.read_magic(header)
            shape, _, found = np.lib.format.read_array_header_1_0(header)
            if shape == (length,) and found == np.dtype(dtype):
                return np.frombuffer(data, dtype, length, header.tell())
        except ValueError:
            pass
        raise InputError(f"its part {name} is not a list of {length:,} values of type {dtype}.")
