"""XML as events from expat, with no entities, no deep nesting and no endless tags."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from potentia._base.errors import GraphFormatError
from potentia._files.streams.limits import MAX_DEPTH, MAX_LINE_BYTES
from potentia._files.streams.messages import format_error, quote


class Markup:
    """Calls `start`, `text` and `end`, which subclasses fill. Tags lose their prefixes.

    A ValueError from one of them becomes a GraphFormatError that names the line.
    """

    def __init__(self, name: str, encoding: str | None = None) -> None:
        from xml.parsers import expat

        self._name = name
        self._malformed = expat.ExpatError
        self._parser = parser = expat.ParserCreate(encoding)
        self.path: list[str] = []  # the open elements, the current one last
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self.text
        parser.StartDoctypeDeclHandler = self._doctype
        parser.SkippedEntityHandler = self._unknown_entity
        self._explain: Callable[[int], str] = expat.ErrorString

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        pass

    def text(self, piece: str) -> None:
        pass

    def end(self, tag: str) -> None:
        pass

    def _error(self, cause: str) -> GraphFormatError:
        return format_error(self._name, self._parser.CurrentLineNumber, cause)

    def parse(self, pieces: Iterable[bytes]) -> None:
        size, fault = 0, "the XML is malformed"
        try:
            for piece in pieces:
                self._parser.Parse(piece, False)
                size += len(piece)
                # expat starts an unfinished tag again with each piece. Its index may be 32 bits.
                if (size - self._parser.CurrentByteIndex) % 2**32 > MAX_LINE_BYTES:
                    raise ValueError(
                        f"a tag is longer than the limit of {MAX_LINE_BYTES >> 20} MiB"
                    )
            fault = "the XML is truncated"
            self._parser.Parse(b"", True)
        except self._malformed as error:
            raise self._error(f"{fault} ({self._explain(error.code)})") from None
        except GraphFormatError:
            raise
        except (ValueError, LookupError) as error:  # from a handler, or an unknown encoding
            raise self._error(str(error)) from None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self.path.append(tag := name.rpartition(":")[2])
        if len(self.path) > MAX_DEPTH:
            raise ValueError(f"the elements are nested deeper than the limit of {MAX_DEPTH}")
        self.start(tag, attributes)

    def _end(self, name: str) -> None:
        self.end(self.path[-1])
        self.path.pop()

    def _doctype(self, name: str, system: str | None, public: str | None, has_body: bool) -> None:
        if has_body:
            raise ValueError(
                "the DOCTYPE declares an entity or other markup; entities are refused, as they "
                "can expand without bound or name other files"
            )

    def _unknown_entity(self, name: str, is_parameter: bool) -> None:
        raise ValueError(f"the entity {quote(name)} is not defined; other files are never read")
