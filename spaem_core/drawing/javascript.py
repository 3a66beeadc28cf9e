"""Joins JavaScript modules into one script, as a component and a saved page need, so that nothing is built.

Each module keeps a scope of its own. Only these forms are understood, each at the start of a line:
`import { a, b } from "./sibling.js";`, `import "./sibling.js";`, `export default`, and `export` before a
function, a class or a single constant.
"""

import re
from pathlib import Path

_IMPORT = re.compile(r'^import (?:(\{[\w\s,]*\}) from )?"\./(\w+)\.js";', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:const|class|(?:async )?function\*?) (\w+))", re.MULTILINE)
_DEFAULT = re.compile(r"^export default ", re.MULTILINE)
_OTHER_FORM = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)


def bundled(entry: Path) -> str:
    """The module after all that it imports. Without a default export, this is also a classic script."""
    scripts: dict[Path, str] = {}

    def add(path: Path, importers: tuple[Path, ...]) -> None:
        if path in importers:
            raise ValueError(f"{path.name} imports itself by way of {importers[-1].name}.")
        if path not in scripts:
            source = path.read_text("utf-8")
            for _, name in _IMPORT.findall(source):
                add(path.with_name(f"{name}.js"), (*importers, path))
            scripts[path] = _in_own_scope(path.stem, source)

    add(entry, ())
    has_default = _DEFAULT.search(entry.read_text("utf-8"))
    return "".join(scripts.values()) + (f"export default ${entry.stem}.$default;\n" if has_default else "")


def _in_own_scope(name: str, source: str) -> str:
    """A statement that sets `$name` to the module's exports."""
    exports = _EXPORT.findall(source) + ["$default"] * bool(_DEFAULT.search(source))
    body = _IMPORT.sub(lambda found: f"const {found[1]} = ${found[2]};" if found[1] else "", source)
    body = _DEFAULT.sub("const $default = ", _EXPORT.sub("", body))
    if other := _OTHER_FORM.search(body):
        raise ValueError(f"{name}.js has a form of import or export that cannot be joined: {other[0]}")
    return f'const ${name} = (() => {{\n"use strict";\n{body}\nreturn {{ {", ".join(exports)} }};\n}})();\n'
