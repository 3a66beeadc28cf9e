// Browsers offer navigator.clipboard only over HTTPS and on localhost, and the Copy buttons need it.
async function writeText(text) {
  const offer = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  addEventListener("copy", offer, true);
  const isCopied = document.execCommand("copy");
  removeEventListener("copy", offer, true);
  if (!isCopied) throw new Error("The browser refused to copy.");
}

if (!navigator.clipboard) Object.defineProperty(navigator, "clipboard", { value: { writeText } });
