// The log-likelihood of each run, drawn as far as playback has got.

import { signed } from "./player_equations.js";

const RUN_DASHES = [[], [7, 4], [2, 3], [9, 3, 2, 3]];

// curves: for each run, the [iteration, LL] points played so far.
export function drawLikelihood(canvas, film, curves) {
  const [width, height, ratio] = [canvas.clientWidth, canvas.clientHeight, devicePixelRatio];
  Object.assign(canvas, { width: width * ratio, height: height * ratio });
  const ctx = canvas.getContext("2d");
  const style = getComputedStyle(canvas);
  ctx.scale(ratio, ratio);
  ctx.font = `13px ${style.fontFamily}`;
  ctx.fillStyle = ctx.strokeStyle = style.color;
  ctx.textBaseline = "middle";

  // The first M-step only matches each node's degree. Its leap would flatten all that follows.
  const low = Math.min(...film.runs.map((run) => run.frames[0].logLikelihoods[1]));
  const high = Math.max(film.best ?? low, ...film.runs.map((run) => run.frames.at(-1).logLikelihoods[1]));
  const last = Math.max(2, ...film.runs.map((run) => run.frames.at(-1).iteration));
  const left = ctx.measureText(signed(low)).width + 10;
  const [right, top, bottom] = [width - 14, 22, height - 36];
  const x = (iteration) => left + ((right - left) * Math.log(iteration)) / Math.log(last);
  const y = (value) => bottom - ((bottom - top) * (value - low)) / (high - low || 1);
  const line = (points, dash) => {
    ctx.setLineDash(dash);
    ctx.beginPath();
    points.forEach((point) => ctx.lineTo(...point));
    ctx.stroke();
  };

  ctx.textAlign = "right";
  for (const value of [low, (low + high) / 2, high]) {
    ctx.globalAlpha = 0.15;
    line([[left, y(value)], [right, y(value)]], []);
    ctx.globalAlpha = 0.75;
    ctx.fillText(signed(value), left - 6, y(value));
  }
  ctx.textAlign = "center";
  for (const iteration of [1, 3, 10, 30, 100, 300, 1000].filter((tick) => tick <= last)) {
    ctx.fillText(iteration, x(iteration), bottom + 12);
  }
  ctx.fillText("Iteration", (left + right) / 2, bottom + 28);
  if (film.best !== null) {
    line([[left, y(film.best)], [right, y(film.best)]], [3, 3]);
    ctx.textAlign = "left";
    ctx.fillText("Best fit found", left + 4, y(film.best) - 10);
  }

  Object.assign(ctx, { globalAlpha: 1, lineWidth: 2.5, lineJoin: "round", textAlign: "center" });
  curves.forEach((curve, run) => {
    if (!curve.length) return;
    const points = curve.map(([iteration, value]) => [x(iteration), y(value)]);
    ctx.fillStyle = ctx.strokeStyle = style.getPropertyValue("--st-primary-color");
    line(points, RUN_DASHES[run]);
    ctx.beginPath();
    ctx.arc(...points.at(-1), curves.length > 1 ? 9 : 4.5, 0, 2 * Math.PI);
    ctx.fill();
    ctx.fillStyle = "#fff";
    if (curves.length > 1) ctx.fillText("ABCD"[run], ...points.at(-1));
  });
}
