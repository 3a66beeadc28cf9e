// The user's work, in IndexedDB. A record is written whole, once every one of its parts has arrived.
// Several tabs share the records, so a tab overwrites only the revision that it last read or wrote.

const FORGOTTEN = "spaem-forgotten"; // in localStorage; it changes with each Forget

function lastForgetting() {
  try {
    return localStorage.getItem(FORGOTTEN);
  } catch {
    return null;
  }
}

// Shared by the components that each bring one part, and kept when they are drawn again.
const kept = (globalThis.spaemKept ??= {
  queue: Promise.resolve(),
  writers: new Map(), // for each of the server's copies: its parts, and the record and revision that are its own
  revisions: new Map(), // of each record, as this tab last read or wrote it
  removed: new Set(),
  forgetting: lastForgetting(), // the last one that this tab has got over
  tabs: Object.assign(new BroadcastChannel("spaem"), { onmessage: () => globalThis.spaemKept.report?.() }),
});

const isForgotten = () => lastForgetting() !== kept.forgetting;
const freshName = () => crypto.getRandomValues(new Uint32Array(1))[0].toString(16).padStart(8, "0");

const settled = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });

// "about" is small, so that listing the records does not load them.
async function transact(mode, act) {
  const opening = indexedDB.open("spaem", 1);
  opening.onupgradeneeded = () => {
    opening.result.createObjectStore("about", { keyPath: "record" });
    opening.result.createObjectStore("parts");
  };
  const database = await settled(opening);
  try {
    const transaction = database.transaction(["about", "parts"], mode);
    const [about, parts] = ["about", "parts"].map((name) => transaction.objectStore(name));
    const [result] = await Promise.all([act(about, parts), settled(transaction)]);
    return result;
  } finally {
    database.close();
  }
}

const inTurn = (mode, act) => {
  const turn = kept.queue.then(() => transact(mode, act));
  kept.queue = turn.catch(() => {});
  return turn;
};

// A record's time is also its revision. Those of the first release have a title and no label.
const oldestFirst = async (about) =>
  (await settled(about.getAll()))
    .sort((a, b) => a.time - b.time)
    .map((each) => ({ label: each.isOwn ? each.title : `${each.title}, edited`, ...each }));

const tellOtherTabs = () => kept.tabs.postMessage("changed");

const fetchRecord = (wanted) =>
  inTurn("readonly", async (about, parts) => {
    const found = (await oldestFirst(about)).findLast((each) => (wanted === "latest" ? each.isOwn : each.record === wanted));
    if (found) kept.revisions.set(found.record, found.time);
    return found && { ...found, parts: await settled(parts.get(found.record)) };
  });

function forgetAll() {
  kept.writers.clear();
  kept.written = undefined;
  try {
    localStorage.setItem(FORGOTTEN, freshName());
  } finally {
    inTurn("readwrite", (about, parts) => void (about.clear(), parts.clear())).then(tellOtherTabs, () => {});
  }
}

function remove(record) {
  kept.removed.add(record);
  inTurn("readwrite", async (about, parts) => {
    const there = await settled(about.get(record));
    const hasAnothersWork = kept.revisions.has(record) && there?.time !== kept.revisions.get(record);
    if (hasAnothersWork) return;
    about.delete(record);
    parts.delete(record);
  }).then(tellOtherTabs, () => {});
}

function writeIfWhole(writer) {
  const { stamps, ...details } = writer.next ?? {};
  const parts = Object.entries(stamps ?? {}).map(([name, stamp]) => writer.parts[name]?.stamp === stamp && writer.parts[name]);
  const signature = JSON.stringify([details.label, stamps]);
  if (!stamps || !parts.every(Boolean) || writer.written === signature) return;
  kept.written = writer.written = signature;
  inTurn("readwrite", async (about, texts) => {
    const there = await settled(about.get(writer.record));
    if (isForgotten() || kept.removed.has(writer.record)) return;
    const isAnothers = there && there.time !== writer.revision;
    if (isAnothers) writer.record = writer.movedTo = freshName();
    writer.revision = Math.max(Date.now(), (there?.time ?? 0) + 1);
    kept.revisions.set(writer.record, writer.revision);
    about.put({ ...details, record: writer.record, time: writer.revision });
    texts.put(parts.map((part) => part.text), writer.record);
    if (isAnothers || !there) tellOtherTabs();
  })
    .catch(() => (kept.isRefused = true))
    .then(() => (writer.movedTo || kept.isRefused || isForgotten()) && kept.report?.());
}

// Each report says all that there is to say, so that none is missed. It runs the page again, so a first
// visit, which has nothing to say, sends none.
async function report(data, send) {
  const listed = await inTurn("readonly", oldestFirst).catch(() => []);
  const moved = [...kept.writers].filter(([, writer]) => writer.movedTo).map(([name, writer]) => [name, writer.movedTo]);
  const news = { records: listed.map(({ record, label }) => [record, label]), moved, isForgotten: isForgotten(), isRefused: !!kept.isRefused };
  const gist = JSON.stringify({ ...news, records: [...news.records].sort() });
  if (gist === (kept.reported ?? '{"records":[],"moved":[],"isForgotten":false,"isRefused":false}')) return;
  kept.reported = gist;
  send("report", { ...news, resuming: data.resuming });
}

const ROLES = {
  talk(data, send) {
    const before = kept.asked ?? {};
    kept.asked = data;
    kept.report = () => report(data, send);
    if (data.forgetting && data.forgetting !== before.forgetting) forgetAll();
    if (data.resuming && data.resuming !== before.resuming) kept.forgetting = lastForgetting();
    data.removed.filter((record) => !kept.removed.has(record)).forEach(remove);
    if (data.request === before.request) return;
    kept.reported = undefined;
    if (!data.record) return kept.report();
    fetchRecord(data.record)
      .catch(() => {})
      .then((found) => send("answer", { ...found, request: data.request }));
  },

  write({ writer: name, record, revision, part, about }) {
    if (!kept.writers.has(name)) kept.writers.set(name, { record, revision, parts: {} });
    const writer = kept.writers.get(name);
    if (part) writer.parts[part.name] = part;
    else writer.next = about;
    writeIfWhole(writer);
  },
};

export default ({ data, setTriggerValue }) => void ROLES[data.role](data, setTriggerValue);
