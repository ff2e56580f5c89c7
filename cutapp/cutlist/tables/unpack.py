"""Prints the cells of the workbook on standard input as JSON.

It runs as a process of its own with little memory, because a tiny workbook can claim billions of cells, and
the library's failure to allocate them would end the server.
"""

import io
import json
import sys

MEMORY_BYTES = 700 * 1024 * 1024
MOST_CELLS = 1_000_000
TOO_BIG, UNREADABLE, LOCKED = 3, 4, 5


def main() -> int:
    import python_calamine as calamine

    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    sheets, cells = [], 0
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        for about in book.sheets_metadata:
            if about.typ != calamine.SheetTypeEnum.WorkSheet or about.visible != calamine.SheetVisibleEnum.Visible:
                continue
            sheet = book.get_sheet_by_name(about.name)
            cells += (sheet.total_height + 1) * (sheet.total_width + 1)
            if cells > MOST_CELLS:
                return TOO_BIG
            sheets.append((about.name, sheet.to_python(skip_empty_area=False)))
        sys.stdout.write(json.dumps(sheets, default=str))
    except calamine.PasswordError:
        return LOCKED
    except MemoryError:
        return TOO_BIG
    except BaseException as error:  # The library reports some damage as a panic, which is no Exception.
        return TOO_BIG if "limit exceeded" in str(error) else UNREADABLE
    return 0


if __name__ == "__main__":
    sys.exit(main())
