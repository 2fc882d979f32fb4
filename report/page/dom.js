// Builds elements, and the few blocks that every page is made of. Strings only ever become text
// nodes, so a name from a mission file cannot turn into markup.

/** @typedef {Record<string, string | number>} Attributes */
/** @typedef {Node | string | null} Child Null is left out, which suits optional parts. */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  for (const child of children) if (child !== null) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, children = []) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, children = []) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/** @returns {unknown} */
export function embeddedData() {
  return JSON.parse(document.getElementById("data")?.textContent ?? "null");
}

/**
 * @param {string} kind
 * @param {string} name
 * @param {string[]} facts
 */
export function pageHeader(kind, name, facts) {
  return html("header", {}, [
    html("p", { class: "kind" }, [`ergoswarm · ${kind}`]),
    html("h1", {}, [html("bdi", {}, [name])]),
    html("p", { class: "facts" }, [facts.join(" · ")]),
  ]);
}

/**
 * @param {string} headline
 * @param {string} detail
 */
export function banner(headline, detail, id = "banner") {
  const content = [html("strong", {}, [headline]), ` ${detail}`];
  return html("p", { id, class: "banner", role: "status" }, content);
}

/**
 * @param {string} title
 * @param {string | null} note
 * @param {Child[]} content
 * @param {Attributes} attributes
 */
export function section(title, note, content, attributes = {}) {
  return html("section", attributes, [
    html("h2", {}, [title]),
    note === null ? null : html("p", { class: "note" }, [note]),
    ...content,
  ]);
}

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row, index: number) => Child} cell
 * @property {boolean} [text] Holds words, not figures: it aligns left.
 */

/**
 * @template Row
 * @param {string} id
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 */
export function table(id, columns, rows) {
  const style = (/** @type {Column<Row>} */ { text }) => ({ class: text ? "text" : "figure" });
  const titles = columns.map((column) =>
    html("th", style(column), [column.text ? clipped(column.title) : column.title]),
  );
  const lines = rows.map((row, index) => {
    const cells = columns.map((column) => html("td", style(column), [column.cell(row, index)]));
    return html("tr", {}, cells);
  });
  return html("table", { id }, [
    html("thead", {}, [html("tr", {}, titles)]),
    html("tbody", {}, lines),
  ]);
}

/**
 * A name that may be of any length: cut short where it must be, and whole in its tooltip.
 * @param {string} name
 */
export function clipped(name) {
  return html("bdi", { class: "clipped", title: name }, [name]);
}

/**
 * Keeps long or wide content from stretching the page. The keyboard can scroll it too.
 * @param {Element} content
 */
export function scroller(content) {
  return html("div", { class: "scroller", tabindex: 0 }, [content]);
}

/** @param {string[][]} pairs A term and its text. */
export function pairList(pairs) {
  const items = pairs.flatMap(([term, text]) => [html("dt", {}, [term]), html("dd", {}, [text])]);
  return scroller(html("dl", { class: "pairs" }, items));
}

/**
 * @param {string} id
 * @param {string} title
 * @param {string[][]} pairs
 */
export function listCard(id, title, pairs) {
  if (pairs.length === 0) return section(title, "None.", [], { id, class: "card" });
  return section(title, null, [pairList(pairs)], { id, class: "card" });
}
