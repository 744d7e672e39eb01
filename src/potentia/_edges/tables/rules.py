"""Every guess that could change a table's graph: its sign, its outcome and what settles it.

docs/files.md shows this table, and a test keeps the two the same. The words that the signs rest on
are in `vocabulary`. Options in a message stand between backquotes, for `TableOptions.say` to spell.
"""

from __future__ import annotations

from enum import Enum


class Rule(Enum):
    def __init__(self, sign: str, outcome: str, settled_by: str, message: str) -> None:
        self.sign, self.outcome, self.message = sign, outcome, message
        self.settled_by = settled_by.split()

    # Which column is which

    RIVAL_NAMES = (
        "two columns with names for one role, such as `cost` and `length`",
        "error",
        "tail head weight",
        "the {role} is ambiguous among {columns}; choose with {options}",
    )
    RIVAL_COLUMNS = (
        "unknown names, and more columns than roles",
        "error",
        "tail head weight",
        "cannot tell the {roles} among {columns}; choose with {options}",
    )
    NO_WEIGHTS = (
        "no column of weights",
        "error",
        "unweighted",
        "there is no column of weights; `unweighted=True` gives each edge weight 1",
    )
    UNUSED_NUMBERS = (
        "a second column of numbers, other than ids, dates and coordinates",
        "warning; it is not used",
        "weight unweighted",
        "the weights are those of column {weight}, but there are numbers in {columns} too; "
        "`weight=` names the one to use{back}",
    )
    UNUSED_FEES = (
        "a column such as `fee` beside exchange rates",
        "warning; it is not used",
        "fee weight",
        "the fees in column {column} were not used; take them off the rates, or give one for all "
        "trades with `fee=`",
    )
    UNLIKELY_WEIGHT = (
        "only a column such as `year` for the weights",
        "warning; it is used",
        "weight unweighted",
        "took column {weight} for the weights, among {columns}; `weight=` confirms or corrects "
        "that, and `unweighted=True` gives each edge weight 1",
    )
    LEADING_ID = (
        "no header, and a first column that may number the edges",
        "warning; it is the tail",
        "tail head",
        "took the first column for the tails, but it counts the rows; if it is an edge id, give "
        "`tail=1`, `head=2` and `weight=3`, and if not, `tail=0`",
    )
    BACKWARD_ENDS = (
        "ends such as `Task` and `Predecessor`",
        "warning; edges go from left to right",
        "tail head",
        "took the edges to go from column {tail} to column {head}, though the names suggest the "
        "other way; say which with `tail=` and `head=`",
    )
    UNUSED_INDEX = (
        "labels in the index, and ends of unknown names",
        "warning; the index is not used",
        "tail head",
        "took columns {tail} and {head} for the ends, and left the labels in the index unused; "
        "`tail=` and `head=` name the ends, and {matrix} reads a matrix",
    )

    # Which way edges go

    NEGATIVE_MARKS = (
        "`reverse_cost`, where every negative cost is -1 or minus that of the other way",
        "warning; those are no edges, as in pgRouting",
        "no_edge reverse_weight weight",
        "took negative values in {weight} and {reverse} to mean no edge, as pgRouting does; "
        "`no_edge=negative` confirms that, and `reverse_weight=` takes them as weights",
    )
    NEGATIVE_REVERSE = (
        "`reverse_cost`, and other negative costs",
        "error",
        "no_edge reverse_weight weight",
        "negative values in {weight} and {reverse} are ambiguous: `reverse_weight=` takes them "
        "as weights, and `no_edge=negative` as no edge, as pgRouting does",
    )
    UNKNOWN_DIRECTION = (
        "a direction such as `north`",
        "warning; the edge goes from tail to head",
        "directed",
        "column {column} may give directions, but {value} is not a known one, so such edges go "
        "from tail to head; `directed=True` confirms that, and `directed=False` goes both ways",
    )
    MISSING_WAY_BACK = (
        "`oneway` as OSMnx writes it, but a two-way street that has no row back",
        "warning; the way back is added",
        "directed",
        "added the way back for {count:,} of the rows that column {column} calls two-way; "
        "`directed=True` takes the rows as they are",
    )
    UNDIRECTED_TITLE = (
        'a title or comment that says "undirected"',
        "warning; edges are directed",
        "directed",
        "the text above the table says {words}, but the edges were read as directed; say which "
        "with `directed=False` or `directed=True`",
    )
    BIPARTITE = (
        "KONECT's `% bip`",
        "warning; both sides share their numbers",
        "directed",
        "the graph is bipartite, and a tail and a head with the same number were read as one "
        "node, with edges from left to right; `directed=True` or `directed=False` accepts that",
    )

    # Which rows are edges

    MAYBE_MATRIX = (
        "a square of numbers without labels",
        "warning; the rows are edges",
        "format tail head weight unweighted",
        "read the rows as edges, but {size} rows of {size} numbers may be a matrix; {matrix} "
        "reads one, with `no_edge=0` if zero means no edge, and `weight=2` confirms the edges",
    )
    ZEROS_IN_MATRIX = (
        "a labelled matrix with zeros off its diagonal, and no gaps",
        "warning; they are edges",
        "no_edge format",
        "the zeros in this matrix were read as edges of weight 0; `no_edge=0` leaves them out, "
        "and `no_edge=inf` keeps them without this warning",
    )
    TOTALS_IN_MATRIX = (
        "a matrix with a row or column such as `Total`",
        "warning; it is a node",
        "no_edge format",
        "took {label} in this matrix for a node; remove it if it holds totals. `no_edge=inf` reads "
        "the matrix as it is without this warning",
    )
    LABELS_OR_WEIGHTS = (
        "a symmetric matrix with a blank diagonal, whose first row could be labels",
        "error",
        "header",
        "the first row and column of this matrix are ambiguous: they may be labels or weights; "
        "say which with `header=True` or `header=False`",
    )
    MAYBE_COUNTS = (
        "a first row such as `4 3 1` over three edges among four nodes",
        "warning; it is an edge",
        "skip_rows header",
        "took {row} for an edge, but it may count the nodes and edges; `skip_rows=` skips it, "
        "and `header=False` says that it is an edge",
    )
    WRONG_COUNTS = (
        "counts on the first lines that do not fit the rows",
        "error",
        "skip_rows",
        "{row} is no edge, and as a count it does not fit the {edges:,} edges among {nodes:,} "
        "nodes below it: the file is truncated, or the line is wrong; `skip_rows=` skips lines",
    )
    FEWER_ROWS = (
        "fewer rows than KONECT's header counts",
        "warning",
        "comment",
        "there are {rows:,} of the {declared:,} edges that the header counts, so the file may be "
        "truncated; `comment=%` passes over the count",
    )
    MAYBE_TOTAL = (
        "a last row such as `Total,routes,12`, whose ends are in no other row",
        "warning; it is an edge",
        "tail head",
        "took the last row, from {tail} to {head}, for an edge; remove it if it is a total, or "
        "confirm the columns with `tail=` and `head=`",
    )
    TITLE = (
        "a title with no header below it",
        "warning; it is passed over",
        "skip_rows",
        "took {row} for a title; `skip_rows=` skips it without this warning",
    )
    MAYBE_TITLE = (
        "a first row such as `Road costs 2024` over numbered nodes",
        "warning; it is an edge",
        "header",
        "took {row} for an edge; if it is a title, `skip_rows=` skips it, and `header=False` "
        "says it is not",
    )
    UNKNOWN_HEADER = (
        "a header of unknown names over named nodes",
        "warning; it is the header",
        "header",
        "took {row} for a header; `header=True` does so without this warning",
    )
    HEADER_OR_EDGE = (
        "a first row such as `a,b,x` over an edge that names `a` or `b`",
        "error",
        "header",
        "this row names a node, so it may be {edge}, or a header; say which with `header=True` "
        "or `header=False`",
    )
    COMMENT_OR_EDGE = (
        "a row such as `#a,b,1`",
        "error",
        "comment",
        "{row} is ambiguous: it may be a comment or an edge. Skip such lines with {skip} or read "
        "them with {keep}",
    )

    # What names and numbers mean

    LOOK_ALIKES = (
        "names that differ only in letter case, spacing or how Unicode stores them",
        "warning; they are two nodes",
        "ignore_case",
        "the names {first} and {second} look the same, but were read as two nodes; "
        "`ignore_case=True` makes them one, and `ignore_case=False` keeps them apart",
    )
    DOUBTFUL_MARK = (
        "`1,234`, or `1.234` between semicolons, and no weight such as `1,5` to show the mark",
        "error",
        "decimal",
        "the weight {weight} is ambiguous: its mark may be decimal or group thousands; name the "
        "decimal mark with `decimal=.` or `decimal=,`",
    )
    BOTH_MARKS = (
        "weights with both marks",
        "error",
        "decimal",
        "the weights {weight} here and {other} on line {line} are ambiguous together: each mark "
        "may be decimal or group thousands; name the decimal mark with `decimal=.` or `decimal=,`",
    )
    MAYBE_THOUSANDS = (
        "only weights such as `1.200` and `950`",
        "warning; the point is decimal",
        "decimal",
        "took the point in the weight {weight} on line {line} for a decimal mark, but it may "
        "group thousands; name the decimal mark with `decimal=.` or `decimal=,`",
    )
