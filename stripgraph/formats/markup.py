"""XML through expat, within the limits. Entities are never expanded."""

from xml.parsers import expat

from stripgraph.formats.lines import BLOCK, line_at, located, shown
from stripgraph.naming import limits
from stripgraph_engine.errors import InvalidInput, TooLarge


class XmlReader:
    """Calls `start`, `text` and `end`, with tags in lower case and without their prefix.

    An error that they raise gets the number of the line.
    """

    def __init__(self) -> None:
        self.path: list[str] = []  # the tags of the open elements
        self._lines_above = 0
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self.text
        self._parser.EntityDeclHandler = _refuse_entity

    def start(self, tag: str, given: dict[str, str]) -> None:
        raise NotImplementedError

    def text(self, text: str) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError

    @property
    def line(self) -> int:
        return self._lines_above + self._parser.CurrentLineNumber

    def read(self, text: str) -> None:
        start = len(text) - len(text.lstrip())  # XML allows nothing before its declaration
        self._lines_above = line_at(text, start) - 1
        try:
            for position in range(start, len(text), 16 * BLOCK):
                self._parser.Parse(text[position : position + 16 * BLOCK], False)
            self._parser.Parse("", True)
        except expat.ExpatError as error:
            with located(self._lines_above + error.lineno):
                raise InvalidInput(f"malformed XML: {expat.ErrorString(error.code)}") from None
        except (InvalidInput, TooLarge):
            with located(self.line):
                raise

    def _start(self, tag: str, given: dict[str, str]) -> None:
        self.path.append(tag.rpartition(":")[2].lower())
        limits.check_nesting(len(self.path))
        self.start(self.path[-1], given)

    def _end(self, _: str) -> None:
        self.end(self.path[-1])
        self.path.pop()


def _refuse_entity(name: str, *_: object) -> None:
    raise InvalidInput(
        f"the file declares the XML entity {shown(name)}; entities can expand past any limit, "
        "so they are refused: write the text in its place"
    )
