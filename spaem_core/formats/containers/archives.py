"""Compressed files and archives, opened in memory and within the limits."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO, Any

from spaem_core.formats.findings import NotANetwork
from spaem_core.formats.limits import MAX_ARCHIVE_DEPTH, MAX_MEMBERS, check_unpacked_size
from spaem_core.network import InputError

File = tuple[str, bytes]  # name and content

_CHUNK = 2**22
_COMPRESSED: list[tuple[bytes, Any]] = [(rb"\x1f\x8b", gzip), (rb"BZh\d1AY", bz2), (rb"\xfd7zXZ", lzma)]
_PAPERWORK = re.compile(
    r"(^|/)(__MACOSX/|\.[^/.]|~\$|(read_?me|licen[cs]e|copying|citation|changelog|thumbs\.db|desktop\.ini)[^/]*$)"
    r"|(^|/)(meta|ent|rel)\.[^/]*$|\.(html?|md|pdf|png|jpe?g|svg|docx?|bib|py|r|m|ipynb)$",
    re.IGNORECASE,
)
_OTHER_ZIPS = {
    "word/document.xml": "a Word document, not a network file.",
    "ppt/presentation.xml": "a PowerPoint file, not a network file.",
    "xl/workbook.bin": "a binary Excel workbook. Save it as .xlsx or CSV.",
    "META-INF/manifest.xml": "an OpenDocument file. Save it as .xlsx or CSV.",
    "Index/Document.iwa": "an Apple Numbers file. Export it as .xlsx or CSV.",
    "Project_xml": "a Gephi project. In Gephi, export the graph as GEXF.",
    "cysession.xml": "a Cytoscape session. In Cytoscape, export the network as GraphML.",
    "cytables.xml": "a Cytoscape session. In Cytoscape, export the network as GraphML.",
}


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def unpack(name: str, data: bytes) -> list[File]:
    """The files inside, without read-me files and the like. A plain file or a workbook is its own content."""
    files = list(_Unpacker().files(name, data, 0))
    if not files:
        raise NotANetwork("The archive is empty, or holds only documents and no network file.")
    return files


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (
        OSError,
        EOFError,
        ValueError,
        OverflowError,
        RuntimeError,
        zlib.error,
        lzma.LZMAError,
        zipfile.BadZipFile,
        tarfile.TarError,
    ) as error:
        raise InputError(
            "The archive or workbook is cut off or damaged. Download or save it again."
        ) from error


class _Unpacker:
    """One allowance of bytes and files for all levels together."""

    def __init__(self) -> None:
        self._bytes = 0
        self._members = 0

    def files(self, name: str, data: bytes, depth: int) -> Iterator[File]:
        with _damage_reported():
            inner = self._open(name, data)
        if inner is None:  # a plain file, or a workbook
            yield name, data
        elif depth >= MAX_ARCHIVE_DEPTH:
            raise InputError(
                f"The archives are nested more than {MAX_ARCHIVE_DEPTH} deep. Unpack them first."
            )
        for inner_name, content in inner or []:
            yield from self.files(inner_name, content, depth + 1)

    def _open(self, name: str, data: bytes) -> list[File] | None:
        codec = next((codec for start, codec in _COMPRESSED if re.match(start, data)), None)
        is_tar = data[257:262] == b"ustar" and b"\x00" in data[:257]
        if not (codec or is_tar or is_zip(data)):
            return None
        if codec:
            inner_name = re.sub(r"\.(gz|bz2|xz)$", "", name, flags=re.IGNORECASE)
            return [(inner_name, self._read(codec.open(io.BytesIO(data))))]
        return self._tar(data) if is_tar else self._zip(data)

    def _zip(self, data: bytes) -> list[File] | None:
        archive = zipfile.ZipFile(io.BytesIO(data))
        entries = [entry for entry in archive.infolist() if not entry.filename.endswith("/")]
        self._count(len(entries))
        for entry in entries:
            if what := _OTHER_ZIPS.get(entry.filename) or _OTHER_ZIPS.get(PurePosixPath(entry.filename).name):
                raise NotANetwork(f"This is {what}")
            if entry.flag_bits & 1:
                raise InputError("The archive needs a password. Unpack it first.")
        check_unpacked_size(self._bytes + sum(entry.file_size for entry in entries))
        if "xl/workbook.xml" in archive.namelist():
            self._bytes += sum(entry.file_size for entry in entries)
            if archive.testzip():  # also proves the sizes, which the workbook reader does not check
                raise zipfile.BadZipFile
            return None
        return [
            (e.filename, self._read(archive.open(e))) for e in entries if not _PAPERWORK.search(e.filename)
        ]

    def _tar(self, data: bytes) -> list[File]:
        files = []
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
            for entry in archive:
                self._count(1)
                if (
                    entry.isfile()
                    and not _PAPERWORK.search(entry.name)
                    and (stream := archive.extractfile(entry))
                ):
                    files.append((entry.name, self._read(stream, counts=entry.issparse())))
        return files

    def _count(self, members: int) -> None:
        self._members += members
        if self._members > MAX_MEMBERS:
            raise InputError(f"The archive holds more than the limit of {MAX_MEMBERS:,} files.")

    def _read(self, stream: IO[bytes], counts: bool = True) -> bytes:
        """Content is measured before it is kept, so that a bomb takes no memory."""
        size = 0
        while chunk := stream.read(_CHUNK):
            size += len(chunk)
            check_unpacked_size(self._bytes * counts + size)
        self._bytes += size * counts
        stream.seek(0)
        return stream.read(size)
