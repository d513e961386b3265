/** @import {Cell} from './types.js' */

const RIGHT_TO_LEFT = /[\p{scx=Arabic}\p{scx=Hebrew}](?:[\p{scx=Arabic}\p{scx=Hebrew}\p{Cf} _]*[\p{scx=Arabic}\p{scx=Hebrew}])?/gu;

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type]
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof (type ?? HTMLElement))) {
    throw new Error(`The page lacks its part ${id}. Reload it.`);
  }
  return /** @type {T} */ (found);
}

/** @param {string} id */
export const inputOf = (id) => byId(id, HTMLInputElement);
/** @param {string} id */
export const selectOf = (id) => byId(id, HTMLSelectElement);

/**
 * Strings among the children become text, never markup.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
export const field = (label, control, hint = '') =>
  element('label', {className: 'field'}, element('b', {}, label), control, element('small', {}, hint));

/**
 * A check box or radio button with its words.
 * @param {Partial<HTMLInputElement>} properties
 * @param {(Node | string)[]} words
 */
export const choice = (properties, ...words) =>
  element('label', {className: 'choice'}, element('input', {type: 'checkbox', ...properties}), element('span', {}, ...words));

/**
 * @param {string} text
 * @param {(event: Event) => unknown} onclick
 */
export const button = (text, onclick, className = 'quiet') => element('button', {type: 'button', className, onclick}, text);

/** @param {string[]} values */
export const options = (values) => values.map((value) => new Option(value, value));

/**
 * Keeps a name in a right-to-left script from reordering the words around it.
 * @param {string} name
 */
export const isolated = (name) => `\u2068${name}\u2069`;

/**
 * The same for the server's sentences and formulas.
 * @param {string} text
 */
export const withNamesIsolated = (text) => text.replace(RIGHT_TO_LEFT, isolated);

/** @param {string[]} texts */
export const items = (texts) => texts.map((text) => element('li', {}, withNamesIsolated(text)));

/**
 * To so many significant digits, or whole if it has more before the point.
 * @param {Cell | undefined} value
 */
export function rounded(value, digits = 3) {
  if (typeof value !== 'number') {
    return value ?? '';
  }
  return String(Math.abs(value) >= 10 ** (digits - 1) ? Math.round(value) : Number(value.toPrecision(digits)));
}

/**
 * @param {string} caption
 * @param {string[]} names
 * @param {Cell[][]} rows
 * @param {number} digits
 */
export const table = (caption, names, rows, digits) => element('table', {},
    element('caption', {}, caption),
    element('tr', {}, ...names.map((name) => element('th', {scope: 'col', dir: 'auto'}, name))),
    ...rows.map((row) => element('tr', {}, ...row.map((cell) => element('td', {dir: 'auto'}, rounded(cell, digits))))));
