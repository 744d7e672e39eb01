"""Tables of edges, from frames and from files alike.

`choice` gives the columns their roles, `nodes` numbers the ends, `weights` types the weights and
`directions` makes edges of the rows. Every guess among these is a row of `rules`.
"""

from potentia._edges.tables.edges import table_edges
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.records import ReadReport, Table
from potentia._edges.tables.sources import as_table

__all__ = ["ReadReport", "Table", "TableOptions", "as_table", "table_edges"]
