// Starts the exported page: the graph, with a search field and a card in place of the legend.

const [graph, find, card, legend] = ["graph", "find", "card", "legend"].map((id) => document.getElementById(id));
const data = JSON.parse(document.getElementById("data").textContent);
const scene = unpackScene(data.scene);
graph.classList.toggle("inline", document.body.matches(".framed"));
const view = new GraphView(graph, { onPick: (choice) => open(choice, choice.community !== undefined) });
view.show(scene);
view.select();

function showCard(lines) {
  const back = Object.assign(element("button", "back", "← All communities"), { onclick: () => open({}, true) });
  card.replaceChildren(...(lines.length ? [back, ...lines] : []));
  legend.hidden = lines.length > 0;
}

function open({ node: id, community }, zooms) {
  if (scene.kind === "communities") [id, community] = [id ?? community, undefined];
  const node = scene.ids.indexOf(id);
  find.value = "";
  showCard(node >= 0 ? nodeCard(scene, data.attributes, node) : community === undefined ? [] : communityCard(scene, community));
  if (zooms) view.zoomTo(node >= 0 ? [id] : [...membersOf(scene, community)].map((member) => scene.ids[member]));
  view.select({ node: id, community });
}

find.oninput = () => showCard(find.value.trim() ? matchingEntries(scene, find.value) : []);
find.onkeydown = ({ key }) => key === "Enter" && find.value.trim() && card.querySelector("button.entry")?.click();
document.querySelector("aside").onclick = ({ target }) => {
  const opens = Object.entries(target.closest("button.entry")?.dataset ?? {});
  if (opens.length) open(Object.fromEntries(opens.map(([kind, index]) => [kind, Number(index)])), true);
};
matchMedia("(prefers-color-scheme: dark)").onchange = () => view.restyle();
