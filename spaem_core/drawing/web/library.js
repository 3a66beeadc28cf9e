// The drawing code as the app's other components find it. It is large, so it is sent once, for all of them.

import { GraphView } from "./graph_view.js";

globalThis.SpaemGraphView = GraphView;
dispatchEvent(new Event("spaem-loaded"));

export default function () {}
