"""Writing folders and zips from a mapping of names to bytes. A name ending in / is a folder."""

import io
import zipfile


def write_folder(root, entries):
    for name, content in entries.items():
        path = root / name
        if name.endswith("/"):
            path.mkdir(parents=True, exist_ok=True)
        else:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    return root


def zipped(entries, unflagged=None):
    """``unflagged`` is an encoding for the names that the zip does not declare."""

    class Entry(zipfile.ZipInfo):
        def _encodeFilenameFlags(self):
            if unflagged:
                return self.filename.encode(unflagged), self.flag_bits & ~0x800
            return super()._encodeFilenameFlags()

    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in entries.items():
            content = b"" if name.endswith("/") else content
            archive.writestr(Entry(name, (2026, 1, 1, 0, 0, 0)), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()
