// Streamlit's own button is switched off with its tables' downloads, and would not work over plain HTTP.

/** @param {string} text */
function copy(text) {
  /** @param {ClipboardEvent} event */
  const offer = (event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  addEventListener("copy", offer, true);
  const isCopied = document.execCommand("copy");
  removeEventListener("copy", offer, true);
  return isCopied || Boolean(navigator.clipboard?.writeText(text));
}

/** @param {{ parentElement: ShadowRoot, data: { text: string } }} component */
export default function ({ parentElement, data }) {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Copy" });
  button.onclick = () => (button.textContent = copy(data.text) ? "Copied" : "Select the lines to copy them");
  parentElement.querySelector(".root")?.replaceChildren(button);
}
