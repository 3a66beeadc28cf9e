// Tells the period player which period and node the session has, without sending its film again.

export default function ({ data }) {
  globalThis.spaemPeriodPlace = data;
  dispatchEvent(new CustomEvent("spaem-period-place", { detail: data }));
}
