// Back and Forward. Each page has one entry in the history, which holds the view as the user left it.

import "./page_links.js";

const trail = (globalThis.spaemTrail ??= watchHistory());

function watchHistory() {
  const own = { pending: null, path: location.pathname, send() {} };
  const { pushState, replaceState } = History.prototype;
  // Streamlit adds an entry for each change of the query, which would make Back replay every click.
  // Until the server has heard of a step, what it writes is about the view that the user has left.
  history.pushState = history.replaceState = function (_, title, url) {
    const isOtherPage = new URL(url, location.href).pathname !== location.pathname;
    if (own.pending) {
      // After several quick steps, a page that was only passed can arrive last. Ask for the right one again.
      if (isOtherPage) setTimeout(() => dispatchEvent(new PopStateEvent("popstate", { state: history.state })));
    } else if (isOtherPage) {
      pushState.call(this, null, title, url);
      own.path = location.pathname;
    } else replaceState.call(this, history.state, title, url);
  };
  const giveWayToLink = ({ target }) => target.closest?.("a[href]") && (own.pending = null);
  document.addEventListener("click", giveWayToLink, true);
  own.note = (view) => replaceState.call(history, view, "");
  addEventListener("popstate", ({ state }) => {
    if (state?.query === undefined && location.pathname === own.path) return; // a jump within the page
    own.path = location.pathname;
    own.pending = { query: location.search.slice(1), ...state, id: String(Math.random()) };
    own.send();
  });
  return own;
}

export default function ({ data, setTriggerValue }) {
  if (trail.pending?.id === data.taken) trail.pending = null;
  if (!trail.pending && data.query !== null) trail.note({ page: data.page, query: data.query });
  // Streamlit's own rerun for the step can swallow ours, so it is repeated until the server has taken it.
  trail.send = () => {
    clearTimeout(trail.timer);
    if (!trail.pending) return;
    setTriggerValue("step", trail.pending);
    trail.timer = setTimeout(() => trail.send(), 1500);
  };
}
