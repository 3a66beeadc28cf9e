// The shapes that the drawing code passes around. Only `make lint` reads this file.
// A node or an edge is its position in the scene's lists, unless it is called an id.

type Point = number[]; // x and y
type Circle = number[]; // x, y and radius

// One field for each in `scene_data`, in scenes/browser.py. scenes/scene.py says what they mean.
interface Scene {
  kind: "nodes" | "communities";
  ids: number[];
  names: string[];
  positions: Point[];
  radii: number[];
  communities: number[];
  shares: [community: number, share: number][][];
  slices: [community: number, share: number][][] | null;
  overlaps: [node: number, community: number][];
  strongest: number[];
  pointers: boolean;
  faded: boolean;
  pies: number[];
  firm: number[];
  marked: number[];
  markedAs: string;
  details: string[];
  shapes: number[] | null;
  shapeCorners: Point[][];
  fills: number[] | null;
  fillColours: string[];
  edgeEnds: number[];
  edgeCommunities: number[];
  edgeSplits: number[];
  edgeWidths: number[];
  edgeHeads: number[] | null;
  edgeDetails: string[];
  communityNames: string[];
  colours: string[];
  grey: string;
  captions: { community: number; text: string; x: number; y: number }[];
  regions: Region[];
  outlines: { community: number; rings: Point[][] }[];
}

interface Region {
  community: number;
  tint: number;
  text: string;
  bounds: Circle;
  circles: Circle[];
  level: number;
  depth: number;
  size: number;
}

interface Camera {
  x: number;
  y: number;
  unit: number;
}

interface Shot {
  scene: Scene;
  camera: Camera;
  unit: number;
  width: number;
  height: number;
  theme: { text: string; background: string; font: string };
  x: Float64Array;
  y: Float64Array;
  r: Float64Array;
  prominent: number[];
  toScreen(point: Point): Point;
  toScene(point: Point): Point;
}

// What is selected. Its nodes are ids.
interface Choice {
  node?: number;
  link?: number[];
  community?: number;
  nodes?: number[];
}

// What lies under the pointer.
interface Target {
  node?: number;
  edge?: number;
  region?: Region;
  community?: number;
}

declare const vis: any; // vis-network, which comes in front of our code
declare var SpaemGraphView: typeof import("./graph_view.js").GraphView;
