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
    UNUSED_COLUMNS = (
        "a column that has no role, and is not known to be harmless",
        "warning; it is not used",
        "ignore keep tail head weight unweighted task duration predecessors",
        "{columns} not used; {ignore} confirms that",
    )
    UNUSED_NUMBERS = (
        "such a column of numbers, beside the weights",
        "warning; it is not used",
        "ignore keep weight unweighted",
        "the weights are those of column {weight}, but there are numbers in {columns} too{others}; "
        "`weight=` names the one to use{back}, `keep=` keeps more, and {ignore} drops them",
    )
    UNUSED_LIMITS = (
        "such a column in a plan whose name suggests a rule, as a `Deadline` with dates",
        "warning; it is not used",
        "ignore predecessors",
        "{columns} not used, and may hold rules; a time counts from the start, as in '10 days', "
        "and not by dates. {ignore} confirms that",
    )
    UNLIKELY_WEIGHT = (
        "only a column such as `year` for the weights",
        "warning; it is used",
        "weight unweighted",
        "took column {weight} for the weights, among {columns}; `weight=` confirms or corrects "
        "that{unweighted}",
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

    NUMBERS_AS_NODES = (
        "ends of unknown names, one of which holds numbers such as `1.25`",
        "warning; they are nodes",
        "tail head",
        "took {value} in column {column} for a node, but it looks like a weight or a price; "
        "`tail=`, `head=` and `weight=` say which column is which",
    )

    # Quotes

    NO_RATES = (
        "quotes, but no column of rates",
        "error",
        "weight",
        "there is no column of rates or prices among {columns}; name it with `weight=`",
    )
    NO_BASE = (
        "rates of one currency each, such as `Currency,Rate` or `Date,USD,JPY`",
        "error",
        "base quote",
        "these rates do not name their base: `base=EUR` says that one EUR buys each rate, and "
        "`quote=EUR` that each currency costs its rate in EUR",
    )
    JOINED_SYMBOL = (
        "a symbol such as `USDTUSD`, which can be split in two ways or in none",
        "error",
        "currencies",
        "cannot tell the two currencies of the pair {pair}{ways}; name them with `currencies=`, "
        "in columns called base and quote, or with a slash as in 'EUR/USD'",
    )
    NO_CURRENCIES = (
        "a currency called `bid`, or ends of unknown names that may be a name and its code",
        "warning; they are currencies",
        "tail head",
        "took {first} and {second} for currencies, which they may not be; `tail=` and `head=` "
        "name the columns that hold them",
    )
    QUOTED_TWICE = (
        "two rates for one pair, and no column such as `exchange` to tell them apart",
        "warning; each is an edge",
        "weight tail head",
        "{tail} to {head} is quoted more than once{when}, and a cycle may mix such rates; keep one "
        "row for each pair, or name the rates with `weight=` to use them all",
    )
    AMOUNT_AS_UNITS = (
        "an `amount` of 10, 100 or 1,000 in every row",
        "warning; rates are for that many",
        "ignore weight",
        "took each rate to be for as many units as column {column} says; call it 'units' to "
        "confirm that, or leave it out with `ignore=`",
    )
    LARGE_FEES = (
        "a fee of 0.05 or more, with no `%` in it or its name",
        "warning; it is a share",
        "fee ignore",
        "took the fees in column {column} for shares, so {fee} is {fee:.0%}; put % or bps into "
        "the name if they are not, or name the column with `fee=`",
    )
    CROSSED = (
        "`buy` above `sell` in every row",
        "warning; `buy` is the bid",
        "weight",
        "took column {bid} for the bids and {ask} for the asks, but every bid is the higher; "
        "`weight=` and `reverse_weight=` say which is which",
    )
    CONTRACTS = (
        "a future or an option, such as `BTC/USDT:USDT`",
        "warning; it is left out",
        "no_edge",
        "left out contracts such as {pair}, which exchange no currencies; `no_edge=nan` "
        "confirms that",
    )

    # Plans

    UNKNOWN_IDS = (
        "links that fit a WBS or a column of unknown name, and the rows' numbers or an id too",
        "warning; they refer to that column",
        "task ignore",
        "took the links to refer to column {column}, and not to count rows or other ids; `task=` "
        "confirms that, and `ignore=` leaves the column out",
    )
    MAYBE_SUMMARY = (
        "an outline that the links contradict, or names indented by one blank",
        "warning; there are no summaries",
        "task",
        "by column {column}, {task} may be a summary, but it was read as a plain task; a column "
        "'Outline Level' makes summaries, and `task=` confirms that there are none",
    )
    BRIDGED_LINKS = (
        "an inactive task between two others",
        "warning; the later waits for the earlier",
        "predecessors",
        "{task} is inactive by column {column}, so what waits for it waits for its predecessors "
        "instead; `predecessors=` confirms that",
    )
    LAG_WITHOUT_LINK = (
        "a lag in a row without a predecessor",
        "warning; it is not used",
        "predecessors",
        "the lag of {task} in column {column} was not used, as it has no link; a column 'Release' "
        "holds times from the start, and `predecessors=` confirms this",
    )
    IDLE_GREATEST_LAG = (
        "greatest lags and no least ones, only on tasks that wait for nothing else",
        "warning; they are upper bounds",
        "predecessors",
        "column {column} delays no task, as it only bounds the wait of tasks with one link; a "
        "column 'Lag' makes them wait, and `predecessors=` confirms the table as it is",
    )
    ERROR_AS_LINK = (
        "a predecessor `#N/A`",
        "warning; it is no link",
        "predecessors",
        "took {name} in column {column} for no link, though it may be a failed look-up; "
        "`predecessors=` confirms that",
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
    ERROR_AS_NAME = (
        "a node such as `#N/A` or `#REF!`",
        "warning, and in a workbook an error",
        "ignore_case",
        "took {name} for one node, though it is a spreadsheet's mark of a missing or wrong value; "
        "`ignore_case=False` takes all names as they are",
    )
    HEADER_AS_EDGE = (
        "an edge between the names of the columns, as when tables were joined",
        "warning; it is an edge",
        "ignore_case",
        "took {tail} and {head} for nodes, though they are the names of the columns; remove the "
        "repeated header, or take all names as they are with `ignore_case=False`",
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
