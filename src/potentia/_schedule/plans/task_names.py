"""The names that project tools give their columns, as patterns for squeezed names."""

from __future__ import annotations

from potentia._edges.tables.unused import Subject
from potentia._schedule.plans.durations import UNIT_PATTERN

_THING = "(?:task|activity|job|step|operation|item|issue)"
_UNIT = f"{UNIT_PATTERN}?"
_GAP = "(?:time)?(?:lag|gap|delay|wait|offset)(?:time)?"
_ESTIMATE = f"(?:time|duration|estimate|case)*{_UNIT}"
_NTH = "(?:first|second|third|fourth|1st|2nd|3rd|[4-9]th|other|additional|extra)?"
_LINK = "(?:link|dependency|dep|relation(?:ship)?|rel|pred(?:ecessor)?)"
_WBS = "(?:wbs|psp|edt)(?:id|code|no|number|key|element)?"

# For each role, the likeliest first.
NAMES = {
    "id": (
        f"{_THING}(?:key|code)",
        f"{_THING}?(?:id|no|nr|number)",
        "key|code|row(?:id|number)?",
        f"{_THING}?(?:uid|uniqueid|guid|ref|reference|num)|sno|srno|serial(?:no|number)?|line(?:no)?",
    ),
    "WBS": (_WBS, "outlinenumber"),
    "name": (f"{_THING}s?", f"{_THING}?(?:name|title)", "summary|label|primary(?:column)?"),
    "description": (f"{_THING}?description",),
    "duration": (
        f"{_THING}?duration{_UNIT}",
        f"(?:original|planned|scheduled|estimated|expected)duration{_UNIT}|targetdrtnhrcnt",
        f"(?:atcompletion|remaining)duration{_UNIT}|dur|(?:work(?:ing)?)?{UNIT_PATTERN}",
        f"(?:original|time)?estimate{_UNIT}|(?:processing|expected)?time{_UNIT}|length",
    ),
    "unit": ("(?:duration|time|lag)?units?",),
    "optimistic": (f"(?:duration)?(?:optimistic|opt|best){_ESTIMATE}|min(?:imum)?duration{_UNIT}",),
    "likely": (f"(?:duration)?(?:(?:most)?(?:likely|probable)|ml|realistic|mode){_ESTIMATE}",),
    "pessimistic": (
        f"(?:duration)?(?:pessimistic|pess|worst){_ESTIMATE}|max(?:imum)?duration{_UNIT}",
    ),
    "predecessors": (
        "pred(?:ecessor)?details",
        f"{_NTH}(?:immediate)?pred(?:ecessor)?s?(?:list|ids?|{_THING}s?)?\\d*|preceded?(?:by|nces?|nts?)",
        f"{_NTH}(?:depends(?:on)?|dependenc(?:y|ies)|deps?|prereq(?:uisite)?s?|blockedby)\\d*",
        "requires|needs",
        r"(?:waits?(?:for|on)|after|follows|previous)\d*",
        "(?:uniqueid|uid|wbs)predecessors?|predecessors?(?:names?|uids?|wbs)",
    ),
    "successors": (
        "succ(?:essor)?details",
        r"(?:immediate)?succ(?:essor)?s?(?:list|ids?)?\d*|blocks",
        "(?:uniqueid|uid|wbs)successors?|successors?(?:names?|uids?|wbs)",
    ),
    "outline level": ("outlinelevel", "(?:wbs|task|indent|hierarchy)?level|indent(?:ation)?|depth"),
    "parent": (f"parent{_THING}?(?:id|key|name)?",),
    "active": ("(?:is)?(?:active|enabled|included?)",),
    "inactive": ("(?:is)?(?:inactive|disabled|excluded?|cancell?ed|deleted)",),
    "status": (f"{_THING}?(?:status|state)|resolution",),
    # These may end in the number of their column of predecessors.
    "link type": (f"{_LINK}?type\\d*|{_LINK}\\d*type|(?:link|relation(?:ship)?)\\d*",),
    "least lag": (
        f"(?:min(?:imum|imal)?|least|lead|{_LINK}\\d*)?{_GAP}(?:lead)?{_UNIT}\\d*|{_GAP}min|atleast|laghrcnt",
    ),
    "greatest lag": (f"(?:max(?:imum|imal)?|greatest){_GAP}{_UNIT}\\d*|{_GAP}max|atmost",),
    "constraint": ("constraint(?:type)?",),
    "constraint time": (f"constraint(?:date|time|day){_UNIT}",),
}
# Limits on a task's Start or Finish: whether it is no earlier, and whether no later.
LIMITS = {
    "release": (
        "S",
        True,
        False,
        "start(?:no|not)(?:earlierthan|before)|startonorafter|snet|(?:release|ready|available)(?:time|date|day|at|from)?|not(?:before|earlierthan)|noearlierthan",
    ),
    "latest start": (
        "S",
        False,
        True,
        "start(?:no|not)(?:laterthan|after)|startonorbefore|snlt|(?:must)?startby",
    ),
    "fixed start": ("S", True, True, "muststart(?:on|at)?|mso|starton|(?:mandatory|fixed)start"),
    "earliest finish": (
        "F",
        True,
        False,
        "finish(?:no|not)(?:earlierthan|before)|finishonorafter|fnet",
    ),
    "deadline": (
        "F",
        False,
        True,
        "finish(?:no|not)(?:laterthan|after)|finishonorbefore|fnlt|(?:must)?(?:finish|end|complete)by|deadline|due(?:date|time|day|by)?|not(?:after|laterthan)|nolaterthan",
    ),
    "fixed finish": (
        "F",
        True,
        True,
        "mustfinish(?:on|at)?|mfo|finishon|(?:mandatory|fixed)finish",
    ),
}
NAMES |= {role: (f"(?:{limit[3]}){_UNIT}",) for role, limit in LIMITS.items()}
# Letters stand for the three estimates only together.
ESTIMATE_LETTERS = (
    ("o", "m", "p"),
    ("a", "m", "b"),
    ("to", "tm", "tp"),
    ("low", "likely", "high"),
    ("min", "likely", "max"),
    ("min", "mostlikely", "max"),
    ("min", "mode", "max"),
)
NO_CONSTRAINT = "as(?:soon|late)aspossible|asap|alap"
DROPPED = "inactive|cancell?ed|deleted|dropped|removed|disabled|wontdo|wontfix|outofscope"

ABOUT_TASKS = Subject(
    {
        "worked out": "start finish end begin es ef ls lf slack float critical variance due",
        "progress": "status state complete completed completion progress done percent resolution "
        "resolved remaining spent actual baseline actualduration baselineduration "
        "remainingduration",
        "a resource": "resource resources resourcenames initials cost costs budget price work "
        "effort crew trade contractor role lead points rate",
        "about the task": "priority milestone type kind mode phase stage section column sprint "
        "epic project component components version versions wbs area location calendar risk "
        "deliverable estimated flag parent link relates votes watchers environment",
    },
    suspect="(?<!f)lag|delay|leadtime|deadline|release(?!s|notes)|constraint|earlier|later|earliest|latest|"
    "must|before|after|(?:link|dependency|relation(?:ship)?)type|pred(?!ict)|depend|succ(?!ess$)",
)
