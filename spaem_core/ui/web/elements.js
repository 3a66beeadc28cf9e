// Children that are strings go in as text, never as markup. Empty ones are left out.
export function make(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children.filter((child) => child !== ""));
  return made;
}
