"""One graph in every format that is read, written piece by piece so that this process stays small."""

import math
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

# Each node is linked to those that lie these shares of the way round a ring.
STRIDES = (0.0131, 0.0977, 0.2113, 0.3371, 0.4519)
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


@dataclass(frozen=True)
class Ring:
    edge_count: int

    @property
    def node_count(self) -> int:
        return self.edge_count // len(STRIDES)

    def neighbours(self, node: int, sign: int) -> list[int]:
        count = self.node_count
        return [(node - 1 + sign * int(share * count)) % count + 1 for share in STRIDES]

    def nodes(self, pattern: str) -> Iterator[str]:
        return map(pattern.format, range(1, self.node_count + 1))

    def edges(self, pattern: str) -> Iterator[str]:
        for node in range(1, self.node_count + 1):
            yield "".join(pattern.format(node, other) for other in self.neighbours(node, 1))


Pieces = Callable[[Ring], Iterable[str]]


def _listed(head: str, node: str, middle: str, edge: str, tail: str = "") -> Pieces:
    def pieces(ring: Ring) -> Iterable[str]:
        start = head.format(ring.node_count, ring.edge_count)
        return chain([start], ring.nodes(node), [middle], ring.edges(edge), [tail])

    return pieces


def _json(ring: Ring) -> Iterator[str]:
    for opening, items in (
        ('{"nodes":[', ring.nodes(',\n{{"id":{}}}')),
        ('],"links":[', ring.edges(',\n{{"source":{},"target":{}}}')),
    ):
        yield opening + next(items).removeprefix(",")
        yield from items
    yield "]}"


def _metis(ring: Ring) -> Iterator[str]:
    yield f"{ring.node_count} {ring.edge_count}\n"
    for node in range(1, ring.node_count + 1):
        yield " ".join(map(str, ring.neighbours(node, 1) + ring.neighbours(node, -1))) + "\n"


def _matrix(ring: Ring) -> Iterator[str]:
    """A complete graph instead, since a matrix grows with the square of its nodes."""
    side = math.ceil(math.sqrt(2 * ring.edge_count)) + 1
    return ("1," * row + "0" + ",1" * (side - row - 1) + "\n" for row in range(side))


FORMATS: dict[str, tuple[str, Pieces]] = {
    "Edge list": ("txt", _listed("", "", "", "{} {}\n")),
    "CSV": ("csv", _listed("source,target\n", "", "", "{},{}\n")),
    "Adjacency matrix": ("matrix.csv", _matrix),
    "xlsx": (
        "xlsx",
        _listed(
            "<worksheet><sheetData>",
            "",
            "",
            "<row><c><v>{}</v></c><c><v>{}</v></c></row>",
            "</sheetData></worksheet>",
        ),
    ),
    "DOT": ("dot", _listed("graph {{\n", "{};\n", "", "{} -- {};\n", "}\n")),
    "GraphML": (
        "graphml",
        _listed(
            '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
            '<graph edgedefault="undirected">\n',
            '<node id="{}"/>\n',
            "",
            '<edge source="{}" target="{}"/>\n',
            "</graph></graphml>\n",
        ),
    ),
    "GEXF": (
        "gexf",
        _listed(
            '<gexf version="1.3"><graph><nodes>\n',
            '<node id="{}"/>\n',
            "</nodes><edges>\n",
            '<edge source="{}" target="{}"/>\n',
            "</edges></graph></gexf>\n",
        ),
    ),
    "GML": (
        "gml",
        _listed("graph [\n", "node [ id {} ]\n", "", "edge [ source {} target {} ]\n", "]\n"),
    ),
    "JSON": ("json", _json),
    "Pajek": ("net", _listed("*Vertices {}\n", '{0} "n{0}"\n', "*Edges\n", "{} {}\n")),
    "Matrix Market": (
        "mtx",
        _listed(
            "%%MatrixMarket matrix coordinate pattern general\n{0} {0} {1}\n", "", "", "{} {}\n"
        ),
    ),
    "METIS": ("graph", _metis),
    "SIF": ("sif", _listed("", "", "", "n{} pp n{}\n")),
    "TGF": ("tgf", _listed("", "{0} n{0}\n", "#\n", "{} {}\n")),
    "Rome": ("rome", _listed("", "{} 0\n", "#\n", "1 0 {} {}\n")),
}


def write(name: str, edge_count: int, folder: Path) -> Path:
    extension, pieces = FORMATS[name]
    path = folder / f"ring-{edge_count}.{extension}"
    content = (piece.encode() for piece in pieces(Ring(edge_count)))
    if extension == "xlsx":
        _write_workbook(path, content)
    else:
        with path.open("wb") as file:
            file.writelines(content)
    return path


def _write_workbook(path: Path, sheet: Iterable[bytes]) -> None:
    def link(kind: str, target: str) -> str:
        attributes = f'Id="r" Type="{OFFICE}/{kind}" Target="{target}"'
        return f"<Relationships><Relationship {attributes}/></Relationships>"

    sheets = '<sheets><sheet name="Edges" sheetId="1" r:id="r"/></sheets>'
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("_rels/.rels", link("officeDocument", "xl/workbook.xml"))
        archive.writestr("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/edges.xml"))
        archive.writestr("xl/workbook.xml", f'<workbook xmlns:r="{OFFICE}">{sheets}</workbook>')
        with archive.open("xl/worksheets/edges.xml", "w") as part:
            part.writelines(sheet)
