"""The answer to a query, in any format."""

from warehouse.errors import unknown
from warehouse.tables.sheet import Sheet

FORMATS = ("text", "csv", "json", "markdown", "latex")


class Table(Sheet):
    """Plain columns and rows. CSV and JSON print them as they are; the other formats round and arrange."""

    def render(self, format: str = "text", *, width: int | None = None) -> str:
        """The table as text, csv, json, markdown or latex. Text wider than `width` is cut into panels."""
        from warehouse.tables import data_formats, latex, text
        from warehouse.tables.arrange import arrange

        match format:
            case "csv":
                return data_formats.as_csv(self)
            case "json":
                return data_formats.as_json(self)
            case "text":
                return text.as_text(arrange(self), width)
            case "markdown":
                return text.as_markdown(arrange(self))
            case "latex":
                return latex.as_latex(arrange(self))
        raise unknown("format", format, FORMATS)

    def __str__(self) -> str:
        return self.render()
