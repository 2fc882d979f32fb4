// The brushes, their size, undo and clear, with their keys.

import { html } from "ergoswarm/dom.js";
import { metres } from "ergoswarm/format.js";
import { icon } from "ergoswarm/icons.js";
import { longerSide } from "ergoswarm/view.js";

/** @import { Operator, Tool } from "ergoswarm/operator.js" */

/** @type {[tool: Tool, label: string, hint: string][]} */
const TOOLS = [
  ["move", "Move", "Drag the map, or tap an agent to choose it."],
  ["attract", "Attract", "Paint where the team should look."],
  ["repel", "Repel", "Paint where it need not look. It may still cross."],
  ["erase", "Erase", "Rub out paint."],
  ["show", "Do this", "Trace a path to imitate. Linger where it matters."],
  ["shun", "Not this", "Trace a path to unlearn."],
  ["fence", "Keep out", "Draw round ground that no agent may enter."],
];

/** @param {Operator} operator */
async function undo(operator) {
  const last = operator.line.latest.painting?.undo;
  if (!last) return;
  const question = {
    title: "Lift the last keep-out?",
    detail: "Agents may enter it again.",
    verb: "Lift",
  };
  if (last.kind === "keep-out" && !(await operator.confirm(question))) return;
  await operator.paint("undo", { id: last.id });
}

/**
 * @param {Operator} operator
 * @param {number} sideM
 */
function sizeSlider(operator, sideM) {
  const slider = html("input", { type: "range", min: 0.02, max: 0.25, step: 0.005, id: "size" });
  const size = html("output", { for: "size" });
  slider.addEventListener("input", () => operator.choose({ radius: slider.valueAsNumber }));
  operator.onChoice(() => {
    slider.valueAsNumber = operator.radius;
    size.textContent = metres(Number((2 * operator.radius * sideM).toPrecision(2)));
  });
  operator.line.onState(() => (slider.disabled = !operator.line.mayCommand));
  return { slider, element: html("label", { class: "size" }, ["Brush", slider, size]) };
}

/**
 * @param {Operator} operator
 * @param {import("../documents.d.ts").Scene} scene
 */
export function toolbar(operator, { area }) {
  const hint = html("p", { id: "hint" });
  const offered = TOOLS.filter(([tool]) => tool !== "fence" || area.lower.length > 1);
  const tools = offered.map(([tool, label, help], i) => {
    const attributes = { class: `tool ${tool}`, title: `${help} Key: ${i + 1}` };
    const button = operator.button(
      [icon(tool), label],
      () => operator.choose({ tool }),
      attributes,
    );
    operator.onChoice(() => {
      button.ariaPressed = `${operator.tool === tool}`;
      if (operator.tool === tool) hint.textContent = help;
    });
    return button;
  });
  const back = operator.button([icon("undo"), "Undo"], () => undo(operator), {
    class: "tool",
    title: "Key: Ctrl-Z",
  });
  const clear = operator.button([icon("clear"), "Clear"], () => operator.paint("clear"), {
    class: "tool",
    title: "Take off all paint. Keep-outs stay.",
  });
  function offer() {
    const { mayCommand, latest } = operator.line;
    back.disabled = !mayCommand || !latest.painting?.undo;
    clear.disabled = !mayCommand || !latest.painting?.strokes.length;
  }
  operator.line.on("painting", offer);
  operator.line.onState(offer);

  const size = sizeSlider(operator, longerSide(area));
  addEventListener("keydown", (event) => {
    if (operator.dialog.open || event.altKey || !operator.line.mayCommand) return;
    if (event.ctrlKey || event.metaKey) {
      if (event.key === "z") back.click();
    } else if (event.key === "[" || event.key === "]") {
      size.slider.stepUp(event.key === "]" ? 2 : -2);
      size.slider.dispatchEvent(new Event("input"));
    } else {
      tools[Number(event.key) - 1]?.click();
    }
  });

  const element = html("div", { id: "tools", role: "toolbar", "aria-label": "Painting" }, [
    html("div", { class: "buttons" }, [...tools, back, clear]),
    html("div", { class: "detail" }, [size.element, hint]),
  ]);
  operator.line.on("access", ({ may_command }) => (element.hidden = !may_command));
  return element;
}
