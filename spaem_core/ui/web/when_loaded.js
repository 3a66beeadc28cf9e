// The drawing code arrives as a component of its own, perhaps after this one.
export function whenLoaded(action) {
  if (globalThis.SpaemGraphView) action();
  else addEventListener("spaem-loaded", action, { once: true });
}

// Streamlit reruns a component when the theme changes, but may do so before the new colours apply.
export const afterRestyle = (action) => requestAnimationFrame(() => requestAnimationFrame(action));

