"""GraphML, through expat. Entities are never expanded, and nested graphs are flattened."""

from xml.parsers import expat

from stripgraph.formats.building import Declared, chosen
from stripgraph.formats.exports.embedding import KEY, restored
from stripgraph.formats.lines import BLOCK, line_at, located, shown
from stripgraph.formats.loaded import Loaded
from stripgraph.formats.options import Options
from stripgraph.naming import limits
from stripgraph_engine.errors import InvalidInput, TooLarge


def parse(text: str, format: str, options: Options) -> Loaded:
    reader = _Reader(options)
    reader.read(text)
    graph, attributes = chosen(reader.graphs, options.index)
    if KEY in attributes and options.vertex_names is None:
        return restored(graph, format, attributes[KEY], reader.edge_data)
    return graph.build(format, options.vertex_names)


class _Reader:
    def __init__(self, options: Options) -> None:
        self._options = options
        self.graphs: list[tuple[Declared, dict[str, str]]] = []
        self._keys: dict[str, str] = {}  # the name of each attribute
        self.edge_data: list[dict[str, str]] = []  # kept only for an export
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._key = "", ""  # the name of the attribute declared last, and what it is for
        self._edges: list[tuple[str | None, str | None, int]] = []  # open ones, and their lines
        self._open: list[tuple[str, dict[str, str]]] = []  # elements, with the data found in them
        self._data: tuple[int, str, list[str]] | None = None  # its depth, name and text
        self._lines_above = 0
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._text
        self._parser.EntityDeclHandler = _refuse_entity

    @property
    def _line(self) -> int:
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
            with located(self._line):
                raise

    def _start(self, tag: str, given: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2].lower()
        if not self._open and tag not in ("graphml", "graph"):
            raise InvalidInput(f"the document is {shown(tag)}, not GraphML")
        self._open.append((tag, dict(self._defaults.get(tag, ()))))
        limits.check_nesting(len(self._open))
        if self._data is not None:
            return
        if tag == "data" and len(self._open) > 1:
            key = given.get("key", "")
            self._data = len(self._open), self._keys.get(key, key.lower()), []
        elif tag == "key":
            name = "label" if given.get("yfiles.type") == "nodegraphics" else given.get("attr.name")
            self._key = (name or given.get("id", "")).lower(), given.get("for", "all")
            self._keys[given.get("id", "")] = self._key[0]
        elif tag == "default" and len(self._open) > 1:
            self._data = len(self._open), self._key[0], []
        elif tag == "graph":
            if all(outer != "graph" for outer, _ in self._open[:-1]):
                self.graphs.append((Declared(self._options), self._open[-1][1]))
            self.graphs[-1][0].directed |= given.get("edgedefault", "").lower() == "directed"
        elif tag in ("node", "edge"):
            self._add(tag, given)
        elif tag == "hyperedge":
            raise InvalidInput("a hyperedge: only graphs are read, not hypergraphs")

    def _add(self, tag: str, given: dict[str, str]) -> None:
        if len(self._open) < 2 or self._open[-2][0] != "graph":
            raise InvalidInput(f"this {tag} is not directly inside a graph")
        graph = self.graphs[-1][0]
        if tag == "node":
            graph.add_node(given.get("id"), self._open[-1][1], self._line)
        else:
            self._edges.append((given.get("source"), given.get("target"), self._line))
            graph.directed |= given.get("directed", "").lower() in ("true", "1")

    def _text(self, text: str) -> None:
        if self._data is not None:
            self._data[2].append(text)

    def _end(self, tag: str) -> None:
        if self._data is not None and self._data[0] == len(self._open):
            _, name, pieces = self._data
            self._open[-2][1][name] = "".join(pieces).strip()
            self._data = None
        elif self._data is None:
            self._complete(*self._open[-1])
        self._open.pop()

    def _complete(self, tag: str, data: dict[str, str]) -> None:
        if tag == "edge":
            source, target, line = self._edges.pop()
            self.graphs[-1][0].add_edge(source, target, data, line)
            if KEY in self._keys.values():
                self.edge_data.append(data)
        elif tag == "key":
            for kind in self._defaults.keys() if self._key[1] == "all" else self._key[1:]:
                self._defaults.get(kind, {}).update(data)


def _refuse_entity(name: str, *_: object) -> None:
    raise InvalidInput(
        f"the file declares the XML entity {shown(name)}; entities can expand past any limit, "
        "so they are refused: write the text in its place"
    )
