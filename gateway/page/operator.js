// What the person at this page has chosen, and how their commands are confirmed and answered.

import { html } from "ergoswarm/dom.js";

/** @import { Line } from "ergoswarm/line.js" */
/** @typedef {"move" | "attract" | "repel" | "erase" | "show" | "shun" | "fence"} Tool */
/** @typedef {{title: string, detail: string, verb: string, more?: Node}} Question */

/** @type {Record<string, string>} */
const VERBS = {
  stroke: "paint",
  takeoff: "take off",
  "keep-out": "add the keep-out",
  lift: "lift the keep-out",
};

export class Operator {
  /** @type {Tool} */
  tool = "attract";
  /** Of the brush, as a share of the area's longer side. */
  radius = 0.08;
  /** The place of one agent in the team. @type {number | null} */
  selected = null;
  toast = html("p", { id: "toast", role: "alert", hidden: "" });
  dialog = html("dialog", { "aria-labelledby": "question" });
  #changes = new EventTarget();
  /** Commands go one at a time, so that strokes arrive in the order that they were drawn. */
  #sent = Promise.resolve(true);

  /** @param {Line} line */
  constructor(line) {
    this.line = line;
    this.toast.addEventListener("click", () => (this.toast.hidden = true));
  }

  /** @param {Partial<Pick<Operator, "tool" | "radius" | "selected">>} choices */
  choose(choices) {
    Object.assign(this, choices);
    this.#changes.dispatchEvent(new Event("change"));
  }

  /** Calls back now, and after each choice. @param {() => void} callback */
  onChoice(callback) {
    this.#changes.addEventListener("change", callback);
    callback();
  }

  /**
   * A button that works only while commands do.
   * @param {import("ergoswarm/dom.js").Child[]} label
   * @param {() => void} action
   * @param {import("ergoswarm/dom.js").Attributes} attributes
   */
  button(label, action, attributes = {}) {
    const button = html("button", { type: "button", ...attributes }, label);
    button.addEventListener("click", action);
    this.line.onState(() => (button.disabled = !this.line.mayCommand));
    return button;
  }

  /**
   * Changes the painting, after any change that is still on its way.
   * @param {string} command
   * @param {object} body
   */
  paint(command, body = {}) {
    const notAfterS = this.line.deadlineS();
    return (this.#sent = this.#sent.then(() => this.tell(command, body, notAfterS)));
  }

  /**
   * Sends at once. Gives whether it was taken. A failure stays on the screen until it is tapped, or a
   * later command is taken.
   * @param {string} command
   * @param {object} body
   */
  async tell(command, body = {}, notAfterS = this.line.deadlineS()) {
    try {
      await this.line.send(command, body, notAfterS);
      this.toast.hidden = true;
      return true;
    } catch (error) {
      this.toast.textContent = `Failed to ${VERBS[command] ?? command}: ${/** @type {Error} */ (error).message}.`;
      this.toast.hidden = false;
      return false;
    }
  }

  /**
   * @param {Question} question
   * @returns {Promise<boolean>}
   */
  confirm({ title, detail, verb, more }) {
    const { dialog } = this;
    if (dialog.open) return Promise.resolve(false);
    const answer = (/** @type {string} */ value, /** @type {string} */ label) => {
      const button = html("button", { type: "button", class: value }, [label]);
      button.addEventListener("click", () => dialog.close(value));
      return button;
    };
    dialog.replaceChildren(
      html("h2", { id: "question" }, [title]),
      html("p", {}, [detail]),
      more ?? "",
      html("div", { class: "buttons" }, [answer("cancel", "Cancel"), answer("primary", verb)]),
    );
    dialog.returnValue = "";
    dialog.showModal();
    return new Promise((resolve) =>
      dialog.addEventListener("close", () => resolve(dialog.returnValue === "primary"), {
        once: true,
      }),
    );
  }
}
