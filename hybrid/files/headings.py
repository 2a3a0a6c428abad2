"""What a column's heading says about its contents."""

import enum
import re
from collections.abc import Sequence
from typing import NamedTuple


class Role(enum.Enum):
    UNKNOWN = "nothing"
    USER = "someone: a user, a node, an author"
    FRIEND = "someone whom the row's user names"
    THING = "what users buy, write or join"
    TRAIT = "something about a user: a city, an address"
    WEIGHT = "how strong a tie is"
    MEASURE = "anything else about a tie: its time, its kind, its number"


class Heading(NamedTuple):
    """`source_id` has the marker "source" and no stem; `Friend 2` has "2" and ("friend",)."""

    text: str
    role: Role
    marker: str | None
    stem: tuple[str, ...]


def _pairs(text: str) -> set[tuple[str, str]]:
    return set(re.findall(r"(\w+)/(\w+)", text))


# Markers that say "these two are the ends", and those that only say "these two are a pair".
_ENDS = {
    (source, target)
    for source in ("source", "src", "from", "sender", "origin")
    for target in ("target", "tgt", "dst", "dest", "destination", "to", "receiver", "recipient")
} | _pairs("ego/alter subject/object head/tail von/nach quelle/ziel origen/destino source/cible")
_TWINS = _pairs("1/2 0/1 a/b i/j u/v x/y left/right start/end first/second one/two")
_LETTER_ENDS = _pairs("s/t h/t v/w m/n row/col row/column")
_MARKERS = {*sum(_ENDS | _TWINS, ()), "third", "fourth", "fifth", *"cde"}
_FILLERS = {"id", "ids", "node", "vertex", "the", "of", "your", "st", "nd", "rd", "th"}
_TOKEN = re.compile(r"[A-Z]?[^\W\d_A-Z]+|[A-Z]+(?![a-z])|\d+")
KEYS = ("id", "node", "nodeid", "node_id", "node id", "vertex")  # What heads a table of nodes.
USER_KEYS = ("user", "userid", "username", "name", "id", "person", "member", "node", "label")
BUYERS = "customer|client|cliente|buyer|shopper|user|person|respondent|element|kunde"
GOODS = "product|producto|produit|produkt|item|article|artikel|sku|set"
# Before each semicolon are words that seldom do anything but head a column. The rest may be data.
_WORDS = {
    Role.WEIGHT: """weight;wt|w|n|score|rating|strength|sign|value|count|freq|frequency|amount|trust
        |similarity|correlation|confidence|intensity|capacity|gewicht|peso|poid""",
    Role.MEASURE: """date|timestamp|since|type|relation|predicate|index|edge;datetime|time|t|ts|year
        |month|week|day|hour|minute|second|duration|when|age|cost|price|dist|distance|length|height
        |size|total|rank|salary|income|kind|relationship|interaction|layer|wave|unnamed|row""",
    Role.FRIEND: """friend|choice|contact|partner|neighbou?r|know|colleague|coauthor|follower
        |followee|followed|following|parent|freund|amigo|ami;pick|nominee|nomination|buddy|peer
        |collaborator|manager|mentor|amie|boss|follow|spouse|opponent|mother|father|sibling""",
    Role.THING: f"""{GOODS};movie|film|book|song|track|artist|album|game|paper|event|group|club
        |course|tag|project|repo|page|post|venue|business|board|isbn|playlist|order|invoice|basket
        |store|shop|recipe|ingredient|video|genre|skill|topic|hashtag|forum|thread|committee
        |meeting""",
    Role.TRAIT: """city|town|email|company|gender|last|label;country|region|state|address|mail|phone
        |url|position|role|job|title|department|dept|team|class|grade|sex|surname|firstname|lastname
        |status|category|colou?r|comment|note|school|description|community|cluster|degree|centrality
        |lat|latitude|lon|longitude""",
    Role.USER: f"""{BUYERS}|userid|username|name|people|member|student|actor|author|character
        |employee|player|account|child|who|whom|usuario|persona;pupil""",
}
_PATTERNS = {role: re.compile(f"({w.replace(';', '|')})s?", re.X) for role, w in _WORDS.items()}
_COLUMN_WORD = re.compile(
    f"""(?x)({"|".join([*(w.split(";")[0] for w in _WORDS.values()), *sum(_ENDS, ())])}|trg|end
    |start|left|right|first|second|node|vertex|id|col|column|field|nodeid|fromnode|tonode|personne
    |with|nombre|nom|gene|protein|caller|callee|winner|loser|seller|lender|borrower|citing|cited
    |bait|prey)s?"""
)
_RELATED = re.compile(r"(ed|ing|other|away|reference|prereq|link|next)\b|(er|or|ee) .*(er|or|ee)$")
_ASIDES = {"a", "b", "of", "the", "one", "two", "other", "no", "nr", "number"}


def words(text: str) -> list[str]:
    """A heading's words: "FromNodeId" and "from_node_id" have the same three."""
    return [word.lower() for word in _TOKEN.findall(text) if not word.isdecimal()]


def is_column_name(cell: str) -> bool:
    meant = [word for word in words(cell) if word not in _ASIDES]
    asks = cell.endswith("?") and " " in cell  # A survey's question.
    return asks or (bool(meant) and all(map(_COLUMN_WORD.fullmatch, meant)))


def read_header(header: Sequence[str]) -> list[Heading]:
    """`t` is a time and `w` a weight, but not as the partners of `s` and of a lone `v`."""
    headings, names = list(map(read_heading, header)), [text.lower() for text in header]
    for pair in _LETTER_ENDS:
        if {*pair} <= {*names} and "u" not in names:
            for name, marker in zip(pair, ("source", "target"), strict=True):
                place = names.index(name)
                headings[place] = Heading(header[place], Role.USER, marker, ())
    return headings


def read_heading(text: str) -> Heading:
    tokens = [token.lower() for token in _TOKEN.findall(text)]
    marker = next((word for word in tokens if word in _MARKERS or word.isdecimal()), None)
    stem = tuple(word for word in tokens if word != marker and word not in _FILLERS)
    return Heading(text, _role(tokens, stem), marker, stem)


def are_ends(first: Heading, second: Heading) -> bool:
    """Whether they are headed like `source` and `target`, in that order."""
    return first.stem == second.stem and (first.marker, second.marker) in _ENDS


def are_twins(first: Heading, second: Heading) -> bool:
    """Whether they are headed like `gene_a` and `gene_b`, in that order."""
    return first.stem == second.stem and (first.marker, second.marker) in _TWINS


def are_siblings(first: Heading, second: Heading) -> bool:
    """As `Friend 1` and `Friend 2` are, `Best friend` and `Second friend`, or `to` and `to2`."""
    one, other = (each.text.rstrip("0123456789._ ").casefold() for each in (first, second))
    if one and one == other:
        return True
    if first.role is second.role is Role.FRIEND and (first.marker or second.marker):
        return first.stem[-1] == second.stem[-1]
    return bool(first.marker and second.marker and first.stem and first.stem == second.stem)


def differ_in_kind(first: Heading, second: Heading) -> bool:
    """As `playlist` and `song` do, but not `paper` and `cited`, or `winner` and `loser`."""
    if not all(h.stem and not h.marker and h.role is not Role.FRIEND for h in (first, second)):
        return False
    one, other = first.stem[-1], second.stem[-1]
    alike = one[:4] == other[:4] or not {*first.stem}.isdisjoint(second.stem)
    roles = _RELATED.search(f"{one} {other}")
    return not alike and not (roles and Role.UNKNOWN in (first.role, second.role))


def _role(tokens: list[str], stem: tuple[str, ...]) -> Role:
    if tokens[-1:] == ["name"] and tokens[0] in ("first", "last", "given", "family"):
        return Role.TRAIT
    if tokens in (["no"], ["nr"]):
        return Role.MEASURE
    if len(stem) > 3:  # A survey's question, which may mention a time or a class in passing.
        tries = [(role, stem) for role in (Role.FRIEND, Role.USER)]
    else:  # Any word makes a measure. Else the last tells `friend_city` from `school_friend`.
        noun = tuple(word for word in stem if word != "name")[-1:]
        tries = [(role, stem) for role in (Role.WEIGHT, Role.MEASURE)]
        tries += [(role, words) for words in (noun, stem) for role in _PATTERNS]
    for role, words in tries:
        if any(map(_PATTERNS[role].fullmatch, words)):
            return role
    return Role.USER if {"node", "vertex"} & {*tokens} else Role.UNKNOWN
