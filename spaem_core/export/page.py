"""One interactive HTML file that needs nothing else."""

from html import escape
from string import Template

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.scenes.browser import compact_json, graph_script, scene_data, web_file
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.drawing.scenes.styling import styling_legend_html, with_colours_of
from spaem_core.reports.legend import communities_html
from spaem_core.reports.overlap_list import overlap_summary_html
from spaem_core.reports.summary import headline, method_name, verdict


def interactive_page(analysis: Analysis, scene: Scene) -> bytes:
    return _page(analysis, scene, "whole").encode(errors="replace")


def notebook_html(analysis: Analysis, scene: Scene, height: int = 520) -> str:
    """The same page in a frame of its own, so that any number of them can share a notebook.

    A notebook that is not trusted removes the frame and the style, which uncovers the note.
    """
    page = _page(analysis, scene, "framed").encode(errors="replace").decode()
    return (
        f'<iframe title="{escape(headline(analysis))}" sandbox="allow-scripts" '
        f'style="width:100%;height:{int(height)}px;border:0" srcdoc="{escape(page)}"></iframe>'
        "<style>.spaem-untrusted{display:none}</style>"
        f'<p class="spaem-untrusted">{escape(headline(analysis))}. To see the graph, run this cell again or '
        "trust the notebook. <code>plot()</code> draws one that shows anywhere.</p>"
    )


def _legend(analysis: Analysis, scene: Scene) -> str:
    """An overlap's line opens its node, so the overlaps are listed only where every node is drawn."""
    is_whole = scene.kind == "nodes" and len(scene.nodes.ids) == analysis.network.n_nodes
    overlaps = overlap_summary_html(analysis, scene.faded) if is_whole else ""
    return f'{overlaps}<div class="heading">Communities</div>{communities_html(analysis)}'


def _page(analysis: Analysis, scene: Scene, setting: str) -> str:
    finding = headline(analysis)
    title = analysis.title or finding
    sentences = [f"{finding}."] * (finding != title) + [f"{method_name(analysis)}.", verdict(analysis)]
    shown = scene.nodes.ids.tolist() if scene.kind == "nodes" else []
    attributes = {
        name: [values[node] for node in shown] for name, values in analysis.network.attributes.items()
    }
    data = {"scene": scene_data(scene), "attributes": list(attributes.items())}
    return Template(web_file("page.html")).substitute(
        title=escape(title),
        setting=setting,
        summary=escape(" ".join([*sentences, scene.left_out])),
        legend=styling_legend_html(scene) + _legend(with_colours_of(scene, analysis), scene),
        styles="".join(map(web_file, ("graph.css", "legend.css", "page.css"))),
        # Without "<", no name can close the script element that holds it.
        data=compact_json(data).replace("<", "\\u003c"),
        script=graph_script("page"),
    )
