"""The works that the app's methods rest on, in prose and as BibTeX."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Reference:
    authors: tuple[tuple[str, str], ...]  # family name and given names
    title: str
    journal: str
    volume: int
    pages: str
    year: int
    doi: str

    @property
    def short(self) -> str:
        """As it is cited in a sentence: "Newman and Girvan, 2004"."""
        families = [family for family, _ in self.authors]
        return f"{f'{families[0]} et al.' if families[2:] else ' and '.join(families)}, {self.year}"

    @property
    def full(self) -> str:
        *first, last = (f"{family}, {_initials(given)}" for family, given in self.authors)
        authors = f"{', '.join(first)} and {last}" if first else last
        return (
            f"{authors} ({self.year}). {self.title}. "
            f"{self.journal} {self.volume}, {self.pages}. https://doi.org/{self.doi}"
        )

    @property
    def bibtex(self) -> str:
        fields = {
            "author": " and ".join(f"{family}, {given}" for family, given in self.authors),
            "title": f"{{{self.title}}}",
            "journal": self.journal.replace("&", r"\&"),
            "volume": self.volume,
            "pages": self.pages.replace("–", "--"),
            "year": self.year,
            "doi": self.doi,
        }
        return bibtex_entry("article", f"{self.authors[0][0].lower()}{self.year}", fields)


def bibtex_entry(kind: str, key: str, fields: Mapping[str, object]) -> str:
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items())
    return f"@{kind}{{{key},\n{lines}}}"


def _initials(given: str) -> str:
    return " ".join(f"{name[0]}." for name in given.split())


SPAEM = Reference(
    (("Ren", "Wei"), ("Yan", "Guiying"), ("Liao", "Xiaoping"), ("Xiao", "Lan")),
    "Simple probabilistic algorithm for detecting community structure",
    "Physical Review E",
    79,
    "036111",
    2009,
    "10.1103/PhysRevE.79.036111",
)
MODULARITY = Reference(
    (("Newman", "M. E. J."), ("Girvan", "M.")),
    "Finding and evaluating community structure in networks",
    "Physical Review E",
    69,
    "026113",
    2004,
    "10.1103/PhysRevE.69.026113",
)
LEIDEN = Reference(
    (("Traag", "Vincent A."), ("Waltman", "Ludo"), ("van Eck", "Nees Jan")),
    "From Louvain to Leiden: guaranteeing well-connected communities",
    "Scientific Reports",
    9,
    "5233",
    2019,
    "10.1038/s41598-019-41695-z",
)
STABILITY = Reference(
    (("Hennig", "Christian"),),
    "Cluster-wise assessment of cluster stability",
    "Computational Statistics & Data Analysis",
    52,
    "258–271",
    2007,
    "10.1016/j.csda.2006.11.025",
)
MAP_EQUATION = Reference(
    (("Rosvall", "Martin"), ("Bergstrom", "Carl T.")),
    "Maps of random walks on complex networks reveal community structure",
    "Proceedings of the National Academy of Sciences",
    105,
    "1118–1123",
    2008,
    "10.1073/pnas.0706851105",
)
