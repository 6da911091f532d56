"""Writes the tables of docs/performance.md. Usage: speed.py FOLDER_OF_PROGRAMS [TABLE...]"""

import sys
import tempfile
from pathlib import Path

import coding
import parity
import tasks

PAGE = Path("docs/performance.md")
TABLES = {
    "parity": (parity.HEADING, parity.rows),
    "coding": (coding.HEADING, coding.rows),
    "tasks": (tasks.HEADING, tasks.rows),
}

for name in sys.argv[2:] or TABLES:
    heading, rows = TABLES[name]
    lines = [f"| {' | '.join(heading)} |\n", "|---" * len(heading) + "|\n"]
    with tempfile.TemporaryDirectory() as folder:
        for row in rows(Path(folder)):
            lines.append(f"| {' | '.join(row)} |\n")
            print(lines[-1], end="", flush=True)
    before, mark, rest = PAGE.read_text().partition(f"<!-- table: {name} -->\n")
    PAGE.write_text("".join([before, mark, *lines, "\n", rest[rest.index("<!-- end -->") :]]))
