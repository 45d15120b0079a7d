"""The tables of a web page, which is what many academic systems export under the name .xls."""

from html.parser import HTMLParser

from scheduler.errors import InputError
from scheduler.formats.spreadsheets.sheets import (
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_ROWS,
    Merge,
    Sheet,
    too_long,
    too_wide,
)
from scheduler.formats.spreadsheets.words import tidy
from scheduler.language import gettext


def read_web_page(text: str) -> Sheet:
    page = _Page()
    try:
        page.feed(text)
    except AssertionError:  # how the parser refuses a malformed declaration
        raise InputError.at("", gettext("the file is damaged. Save or download it again")) from None
    if page.open_tables > 0:
        raise InputError.at("", gettext("the file is cut short. Save or download it again"))
    rows = ((number, [tidy("".join(cell)) for cell in row]) for number, row in enumerate(page.rows, 1))
    sheet = Sheet("", {number: row for number, row in rows if any(row)})
    sheet.fill(page.merges)
    return sheet


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[list[str]]] = []
        self.merges: list[Merge] = []
        self.open_tables = self._cells = 0
        self._cell: list[str] | None = None
        self._covered_until: dict[int, int] = {}  # the last row that a merged cell takes in each column

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.open_tables += 1
            self._covered_until.clear()
        elif tag == "tr":
            self.rows.append([])
            if len(self.rows) > MOST_ROWS + 1:
                raise too_long()
        elif tag in ("td", "th") and self.rows:
            spans = {name: int(value[:6]) for name, value in attrs if value and value.isdecimal()}
            self._open_cell(spans.get("rowspan") or 1, spans.get("colspan") or 1)
        elif tag in ("br", "p", "li", "div") and self._cell is not None:
            self._cell.append("\n")

    def handle_endtag(self, tag: str) -> None:
        self.open_tables -= tag == "table"
        if tag in ("td", "th", "tr", "table"):
            self._cell = None

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self._cell.append(data.replace("\n", " ").replace("\r", " "))

    def _open_cell(self, height: int, width: int) -> None:
        row, top = self.rows[-1], len(self.rows) - 1
        before = len(row)
        while self._covered_until.get(len(row), -1) >= top:
            row.append([])
        left = len(row)
        self._cells += left + width - before
        if left + width > MOST_COLUMNS or self._cells > MOST_CELLS:
            raise too_wide()
        row.extend([] for _ in range(width))
        self._cell = row[left]
        if height > 1 or width > 1:
            self.merges.append((top, left, top + height - 1, left + width - 1))
            self._covered_until |= dict.fromkeys(range(left, left + width), top + height - 1)
