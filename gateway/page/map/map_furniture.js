// What lies over the map without being part of it: its buttons, scale and legend.

import { html } from "ergoswarm/dom.js";
import { metres, quantity } from "ergoswarm/format.js";
import { icon } from "ergoswarm/icons.js";
import { roundStep } from "ergoswarm/scale.js";

/** @import { View } from "ergoswarm/view.js" */

/**
 * @param {import("ergoswarm/dom.js").Child} label
 * @param {import("ergoswarm/dom.js").Attributes} attributes
 * @param {() => void} action
 */
function plainButton(label, attributes, action) {
  const button = html("button", { type: "button", ...attributes }, [label]);
  button.addEventListener("click", action);
  return button;
}

/** @param {(shown: "target" | "coverage") => void} onChoice */
export function layerSwitch(onChoice) {
  const buttons = /** @type {const} */ (["target", "coverage"]).map((shown, i) =>
    plainButton(i === 0 ? "Target" : "Coverage", { "aria-pressed": `${i === 0}` }, () => {
      buttons.forEach((button, other) => (button.ariaPressed = `${other === i}`));
      onChoice(shown);
    }),
  );
  return html(
    "div",
    { id: "layers", class: "joined", role: "group", "aria-label": "The map shows" },
    buttons,
  );
}

/** @param {View} view */
export function zoomButtons(view) {
  return html("div", { id: "zoom", class: "joined" }, [
    plainButton(icon("farther"), { "aria-label": "Zoom out" }, () => view.zoom(1 / 1.6)),
    plainButton(icon("closer"), { "aria-label": "Zoom in" }, () => view.zoom(1.6)),
    plainButton(icon("fit"), { "aria-label": "Show the whole area" }, () => view.fit()),
  ]);
}

export function scaleBar() {
  const element = html("span", { id: "scale" });
  /** @param {View} view */
  function show({ scale }) {
    const lengthM = roundStep(70 / scale);
    element.style.width = `${lengthM * scale}px`;
    element.textContent = lengthM < 1000 ? metres(lengthM) : quantity(lengthM / 1000, "km");
  }
  return { element, show };
}
