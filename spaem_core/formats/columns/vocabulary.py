"""What the names of columns and attributes usually mean."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# (one end, the other), best first.
_ENDS = [
    (_set("source src источник 源 始点"), _set("target tgt trg dst dest destination sink цель 目标 終点")),
    (_set("from von de van fra desde"), _set("to nach zu an a vers naar til para hasta")),
    (
        _set("quelle origin origen origem origine fuente fonte bron sender ego tail start bait"),
        _set("ziel cible destino dest destination objetivo alvo doel receiver recipient alter head end prey"),
    ),
    (
        _set("citing follower parent regulator tf caller exporter predator subject"),
        _set("cited followee followed child target callee importer prey object"),
    ),
]
_ORDINALS = [("1", "2"), ("a", "b"), ("i", "j"), ("x", "y"), ("u", "v"), ("one", "two"), ("0", "1")]
NUMBERED = 0.5  # how surely such a pair names the ends of an edge
_WEIGHTS = [
    _set("weight weights gewicht gewichtung poids peso pesos waga vikt vaha вес 权重 重み"),
    _set("combinedscore"),
    _set("value values w wt wgt strength wert valeur valor valore staerke starke"),
    _set("count counts freq frequency n anzahl score similarity intensity confidence correlation corr cor"),
    _set("rating amount volume flow interactions capacity r rho cooccurrence cooccurrences"),
    _set("sign"),
]
_TIME_NAMES = _set(
    """time times timestamp ts t date datetime year month day week hour minute epoch unix unixts unixtime
    period wave season jahr datum zeit annee fecha ano"""
)
_NOT_WEIGHTS = _TIME_NAMES | _set(
    """id ids suid uid key index idx no nr number row unnamed code created updated at start end episode book
    chapter type kind category class group layer label name color colour sign direction directed mutual
    p q pvalue pval padj fdr distance dist cost length rank pmid pubmed taxid betweenness edgebetweenness
    x y selected is has"""
)
_PEOPLE = _set("user person people actor author member customer student director woman employee player")
_THINGS = _set(
    "item movie film product event paper article book group club course company board project team"
)
ID_NAMES = _set("id nodeid node nodes vertex vertices vertexid name nodename key index sharedname knoten")
LABEL_NAMES = ["label", "name", "sharedname", "displayname", "preferredname", "nodelabel", "nodename"]
ROW_NUMBER_NAMES = _set("id index idx row rows no nr n x unnamed0 edge edgeid rowid rownumber rownames")
ROW_NUMBER_NAMES |= {""}
_NOMINATIONS = _set(
    """friend choice nomination nominee nominate nom alter contact neighbour neighbor who whom pick advice
    adviser advisor confidant classmate bff freund amigo ami"""
)
_RESPONDENTS = _PEOPLE | _set("name id respondent pupil child participant ego subject pid")
_MEMBERS = _set(
    """author au af coauthor cast actor star member inventor participant attendee player director people
    person character contributor artist speaker sponsor autor auteur autoren"""
)
_TOPICS = _set("keyword de tag hashtag genre topic subject term ingredient skill concept")
_NOT_MEMBERS = _set(
    "id affiliation address count number position email institution country countries orcid is"
)
# The authors' column of Scopus, Web of Science, OpenAlex and others, best first, and what else these have.
_AUTHORS = ["authors", "au", "authorshipsauthordisplayname"]
_AUTHORS += ["author", "authorsname", "authorshipsrawauthorname"]
TITLE_NAMES = _set("title ti articletitle documenttitle displayname")
_OF_BIBLIOGRAPHIES = _set("doi di eid ut pmid sourcetitle so py publicationyear citedby citedbycount")
_VARIABLES = _set("gene genes probe protein transcript otu asv taxon metabolite feature ticker")
_PARTITIONS = _set("modularityclass community module cluster partition submodule")
# What Gephi and Cytoscape compute for a node, and what our own table of nodes does.
_STATISTICS = re.compile(
    r"(weighted)?(in|out)?degree|strength|.*centrality|eccentricity|pageranks?|authority|hub|triangles|clustering"
    r"(coefficient)?|(strong|component)(comp)?num(ber)?|timeset|records|u|shares?|alsoin|communityname"
    r"|(overlaps|communities|secondprobability)(ratio|firm)|share\d.*"
)
_LABELS = _set(
    """id label class target cluster group type category species condition treatment batch sex gender age
    education diagnosis cultivar variety cohort site subject participant respondent"""
)
TOTALS = _set("total totals grandtotal sum summe gesamt totale totaal")
MEMBERSHIP_NAMES = _set(
    """group groups groupid community communities communityid circle circles cluster clusterid class
    modularityclass module complex category faction club team partition membership"""
)
GROUP_NAMES = MEMBERSHIP_NAMES | _set(
    "type label name color colour size degree gender sex age department role"
)
_HEADER_WORDS = (
    _PEOPLE
    | _THINGS
    | ID_NAMES
    | GROUP_NAMES
    | _set("friend friends partner contact neighbour neighbor gene protein word term col column var species")
    | _set("nom nombre nome personne persona respondent nominee coauthor character city country interactor")
    | frozenset().union(*_WEIGHTS, *(end for pair in _ENDS for end in pair))
) - _set("a an de van n r w")


def words(name: str) -> tuple[str, ...]:
    """`FromNodeId`, `from_node_id` and `From node ID` all give from, node, id."""
    return _words(name[:100])


@lru_cache(maxsize=4096)  # every guess about a table asks about the same few cells
def _words(name: str) -> tuple[str, ...]:
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", name))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFC", plain))
    return tuple(re.findall(r"[^\W\d_]+|\d+", spaced.lower()))


def key(name: str) -> str:
    return "".join(words(name))


def is_header_word(name: str) -> bool:
    return any(word in _HEADER_WORDS for word in words(name))


def named_ends(names: Sequence[str], usual_only: bool = False) -> tuple[int, int] | None:
    """The two columns whose names say that they are the ends of an edge, as `source` and `target` do."""
    split = [words(name) for name in names]
    for first, second in _ENDS[:2] if usual_only else _ENDS:
        found = [
            (len(a) + len(b), i, j)
            for i, a in enumerate(split)
            if first.intersection(a)
            for j, b in enumerate(split)
            if i != j and _differ_by(a, b, first, second)
        ]
        if found:
            return min(found)[1:]
    return None


def end_pairs(names: Sequence[str]) -> dict[tuple[int, int], float]:
    """The pairs of columns named as the ends of an edge are, and how surely: `from` and `to` may be years."""
    split = [words(name) for name in names]
    kinds = [(*_ENDS[0], 1.0), *((*pair, 0.7) for pair in _ENDS[1:])]
    kinds += [(frozenset([one]), frozenset([two]), NUMBERED) for one, two in _ORDINALS]
    found: dict[tuple[int, int], float] = {}
    for first, second, sureness in kinds[::-1]:
        starts = [i for i, name in enumerate(split) if first.intersection(name)]
        ends = [j for j, name in enumerate(split) if second.intersection(name)]
        found |= {
            (i, j): sureness for i in starts for j in ends if _differ_by(split[i], split[j], first, second)
        }
    for i, j in combinations(range(min(len(names), 12)), 2):
        if are_two_kinds(names[i], names[j]):
            found.setdefault((i, j), NUMBERED / 2)
    return dict(sorted(found.items(), key=lambda item: (len(split[item[0][0]]), item[0]))[:50])


def numbered_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The first two columns that count off, as `protein1` and `protein2` or `Gene A` and `Gene B` do."""
    split = [words(name) for name in names]
    ordinals = {word for pair in _ORDINALS for word in pair}
    for (i, a), (j, b) in combinations([(i, a) for i, a in enumerate(split) if ordinals.intersection(a)], 2):
        if any(_differ_by(a, b, frozenset([one]), frozenset([two])) for one, two in _ORDINALS):
            return i, j
    return None


def paired_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The two columns that are named as ends, or else numbered as ends."""
    return named_ends(names) or numbered_ends(names)


def _differ_by(a: Sequence[str], b: Sequence[str], first: frozenset[str], second: frozenset[str]) -> bool:
    different = [(x, y) for x, y in zip(a, b, strict=False) if x != y]
    return len(a) == len(b) and len(different) == 1 and different[0][0] in first and different[0][1] in second


def named_weights(names: Sequence[str]) -> list[int]:
    """The columns whose names say that they hold a weight, best first."""
    ranked = []
    for position, name in enumerate(names):
        parts = words(name)
        for rank, usual in enumerate(_WEIGHTS):
            if "".join(parts) in usual:
                ranked.append((2 * rank, position))
            elif any(len(part) > 1 and part in usual for part in parts) and not is_never_weight(name):
                ranked.append((3 if rank == 0 else 2 * len(_WEIGHTS) + rank, position))
    return list(dict.fromkeys(position for _, position in sorted(ranked)))


def is_time_name(name: str) -> bool:
    return key(name) in _TIME_NAMES or any(len(part) > 2 and part in _TIME_NAMES for part in words(name))


def is_weight_word(name: str) -> bool:
    """Whether the whole name is one for a weight, unlike `high_score`."""
    return any(key(name) in usual for usual in _WEIGHTS)


def is_surely_weight(name: str) -> bool:
    """Whether text in this column is a fault, and not a sign that the column holds something else."""
    return key(name) in _WEIGHTS[0] | _WEIGHTS[1]


def is_never_weight(name: str) -> bool:
    parts = words(name)
    return "of" not in parts and any(part in _NOT_WEIGHTS for part in parts)


def are_two_kinds(first: str, second: str) -> bool:
    """Whether columns such as `user_id` and `movie_id` hold different kinds of node."""
    a, b = set(words(first)), set(words(second))
    a, b = a - b, b - a
    return bool((a & _PEOPLE and b & _THINGS) or (b & _PEOPLE and a & _THINGS))


def stem_and_number(name: str) -> tuple[str, str]:
    """`Friend 2` gives Friend and 2. A name with no number at its end is its own stem."""
    found = re.fullmatch(r"(.*?)[\s_.#\[(-]*(\d{1,9})[\])]?", name[:300])
    return (found[1], found[2]) if found else (name, "")


def families(names: Sequence[str]) -> list[list[int]]:
    """The groups of columns that count off, as `Friend 1, Friend 2` or `1st choice, 2nd choice` do."""
    groups: dict[str, dict[int, int]] = {}
    for position, name in enumerate(names):
        if found := re.fullmatch(r"(.*?)(\d{1,9})(?:st|nd|rd|th)?(\D*)", name[:300]):
            groups.setdefault(f"{found[1]}#{found[3]}", {})[position] = int(found[2])
    counting = (
        group for group in groups.values() if max(group.values()) - min(group.values()) < 2 * len(group)
    )
    return [list(group) for group in counting if len(group) > 1]


def _says(name: str, vocabulary: frozenset[str]) -> bool:
    """Whether one of its words is in the vocabulary, in the singular or the plural."""
    return any(word in vocabulary or word.removesuffix("s") in vocabulary for word in words(name))


def heads_members(name: str) -> bool:
    """Whether the heading is one for the people or the topics of a record."""
    return rank_as_members(name) < 2


def heads_people(name: str) -> bool:
    return rank_as_members(name) == 0


def rank_as_members(name: str) -> int:
    """0 for a column of people, 1 for one of topics, and 2 for any other."""
    if _says(name, _NOT_MEMBERS):
        return 2
    return 1 if _says(name, _TOPICS) else 0 if _says(name, _MEMBERS) else 2


def authors_column(names: Sequence[str]) -> int | None:
    """The authors, if the header is that of a bibliography."""
    keys = [*map(key, names)]
    if not (TITLE_NAMES.intersection(keys) and _OF_BIBLIOGRAPHIES.intersection(keys)):
        return None
    return next((keys.index(name) for name in _AUTHORS if name in keys), None)


def asks_for_names(name: str) -> bool:
    return _says(name, _NOMINATIONS)


def names_a_person(name: str) -> bool:
    return _says(name, _RESPONDENTS)


def names_a_thing(name: str) -> bool:
    return _says(name, _THINGS | TITLE_NAMES | _set("doi record basket order meeting"))


def names_a_kind(name: str) -> bool:
    return key(name) in _set("type edgetype kind relation relationship layer interaction question")


def names_a_setting(name: str) -> bool:
    """Whether it is a place within which a survey may number its people from 1."""
    return _says(name, _set("class classroom school village team site"))


def names_an_ego(name: str) -> bool:
    said = set(words(name)) - _set("id uuid nr no number network canvas")
    return len(said) == 1 and said <= _set("ego egoid respondent resp interview participant")


def names_a_variable(name: str) -> bool:
    """Whether rows with this heading over their names are themselves what was measured."""
    return _says(name, _VARIABLES)


def is_label_name(name: str) -> bool:
    """Whether the numbers under this heading only identify, date or classify a row."""
    said = words(name)
    is_id = key(name) in (ROW_NUMBER_NAMES | ID_NAMES | MEMBERSHIP_NAMES | _TIME_NAMES) - _set("x n t")
    return is_id or (0 < len(said) <= 3 and said[-1] in _LABELS)


def _own_key(name: str) -> str:
    """Without the name of its file, which an attribute gets where another has its name."""
    return key(re.sub(r" \(.*\)$", "", name))


def is_partition_name(name: str) -> bool:
    """Whether it is what a program calls the communities that it has found."""
    return _own_key(name) in _PARTITIONS


def is_statistic_name(name: str) -> bool:
    """Whether a program computed it from the network, so that it says nothing new about a node."""
    return _STATISTICS.fullmatch(_own_key(name)) is not None
