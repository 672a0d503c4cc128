"""What the workbook library does not tell, found before it opens the file.

It reads an error, or a formula that was never calculated, as an empty cell or a 0. It also holds
every cell up to the furthest one, which can take more memory than there is.
"""

import zipfile
from pathlib import Path

import olefile

from analysis_py.readers.table.inspection.ods import inspect_ods
from analysis_py.readers.table.inspection.sheets import Inspection, SheetNotes
from analysis_py.readers.table.inspection.xls import inspect_xls
from analysis_py.readers.table.inspection.xlsx import inspect_xlsx

__all__ = ["SheetNotes", "inspect_workbook"]


def inspect_workbook(path: Path) -> list[SheetNotes]:
    """The notes on each sheet, in order. Raises DataError if the workbook is too large."""
    inspection = Inspection(path.name)
    with path.open("rb") as file:
        if file.read(len(olefile.MAGIC)) == olefile.MAGIC:
            inspect_xls(file, inspection)
            return inspection.sheets
    with zipfile.ZipFile(path) as archive:
        inspection.add_bytes(sum(member.file_size for member in archive.infolist()))
        inspect = inspect_ods if "content.xml" in archive.namelist() else inspect_xlsx
        inspect(archive, inspection)
    return inspection.sheets
