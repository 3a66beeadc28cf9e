"""The import paths of release 1.0, which programs, copied snippets and pickles still name."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_PREFIX = "spaem_core."
_REPORTS = (
    "bridges caveats changes community_card community_profile known_groups legend make_up memberships "
    "node_facts node_story node_table opened_community summary wording"
)
_NOTEBOOK = "files networkx_graph node_frame node_sets pictures reopening scan_plot"

# Each old module, and the modules in which its names are now looked up, in order.
MOVED: dict[str, tuple[str, ...]] = {
    "edge_weights": ("network.edge_weights",),
    "model.result": ("api.fit", "model.fit"),
    "model.fitting": ("api.fitting",),
    "model.selection": ("api.scan", "model.scan"),
    "model.levels.result": ("api.levels", "model.levels.levels"),
    "model.levels.finding": ("api.levels", "model.levels.search"),
    "model.settings": ("analysis.settings", "model.options"),
    "model.calls": ("api.conversion",),
    "model.ways": ("analysis.presets",),
    "model.changes": (),
    **{f"model.changes.{name}": (f"network.{name}",) for name in ("edits", "filters", "steps", "weight_cut")},
    "model.changes.following": ("api.following", "model.following"),
    **{f"drawing.{name}": (f"analysis.{name}",) for name in ("look", "palette", "shades")},
    "drawing.reports": (),
    **{f"drawing.reports.{name}": (f"reports.{name}",) for name in _REPORTS.split()},
    "drawing.reports.proposed_names": ("analysis.proposed_names",),
    "export.notebook": (),
    **{f"export.notebook.{name}": (f"api.{name}",) for name in _NOTEBOOK.split()},
    "export.notebook.presenting": ("api.presenting", "api.fit"),
    "export.notebook.snippet": ("export.snippet",),
}


class _MovedModules(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Sequence[str] | None, target: Any = None) -> ModuleSpec | None:
        if not name.startswith(_PREFIX) or (homes := MOVED.get(name.removeprefix(_PREFIX))) is None:
            return None
        return ModuleSpec(name, self, is_package=not homes)

    def exec_module(self, module: ModuleType) -> None:
        for home in reversed(MOVED[module.__name__.removeprefix(_PREFIX)]):
            names = vars(import_module(_PREFIX + home))
            vars(module).update({name: value for name, value in names.items() if not name.startswith("__")})


def keep_released_paths() -> None:
    sys.meta_path.append(_MovedModules())
