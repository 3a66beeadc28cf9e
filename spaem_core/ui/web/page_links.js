// On a change of page Streamlit drops the values of the page that is left, even one that was typed a moment
// ago. So a click on a page's link waits until the server has taken what was typed.

const PAGE_LINKS = 'a[data-testid$="NavLink"], a[data-testid$="NavDropdownLink"]';
const SENDING_MS = 300; // a field sends its value this soon after it is left
const MOST_WAIT_MS = 10_000;

const isIdle = () => document.querySelector('[data-test-script-state="notRunning"]');
const isPickingColour = () => document.querySelector('[data-testid="stColorPickerPopover"]');
const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));

function holdPageLinks() {
  let [isTyping, leftAt] = [false, 0];
  const leave = () => {
    if (isTyping) [isTyping, leftAt] = [false, Date.now()];
  };
  const isOnItsWay = () => Date.now() - leftAt < (isIdle() ? SENDING_MS : MOST_WAIT_MS);
  const on = (type, listener) => document.addEventListener(type, listener, true);

  on("input", () => (isTyping = true));
  on("focusout", leave);
  on("keydown", (event) => event.key === "Enter" && leave());
  on("pointerdown", () => isPickingColour() && (leftAt = Date.now()));
  on("click", async (event) => {
    const link = event.target.closest?.(PAGE_LINKS);
    if (!link || !event.isTrusted || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (isPickingColour()) leftAt = Date.now();
    leave();
    if (!isOnItsWay()) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.click(); // which closes the colour picker
    while (isOnItsWay()) await pause(50);
    const links = [link, ...document.querySelectorAll(PAGE_LINKS)];
    links.find((each) => each.isConnected && each.href === link.href)?.click();
  });
  return true;
}

globalThis.spaemHoldsPageLinks ??= holdPageLinks();
