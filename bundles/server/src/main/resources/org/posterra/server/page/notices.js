// Errors, and the progress of whatever is under way.
import {hasToken, Refusal} from './api.js';
import {button, byId, element, withNamesIsolated} from './dom.js';

/** @param {unknown} error */
export function report(error) {
  const needsToken = error instanceof Refusal && error.status === 401;
  if (needsToken) {
    byId('sign-in').hidden = false;
  }
  if (!needsToken || hasToken()) {
    byId('problem').hidden = false;
    byId('error').textContent = withNamesIsolated(error instanceof Error ? error.message : String(error));
  }
}

/**
 * An event handler whose failure is shown on the page.
 * @param {() => unknown} work
 * @returns {(event?: Event) => Promise<void>}
 */
export const reporting = (work) => async (event) => {
  if (event?.type === 'submit') {
    event.preventDefault();
  }
  byId('problem').hidden = true;
  try {
    await work();
  } catch (error) {
    report(error);
  }
};

/**
 * Shows a bar for as long as some work takes.
 * @template T
 * @param {string} label
 * @param {(update: (percent: number, news: string) => void) => Promise<T>} work
 * @param {() => unknown} [cancel]
 */
export async function withProgress(label, work, cancel) {
  const bar = element('progress', {max: 100, ariaLabel: label});
  const text = element('span', {role: 'status'}, label);
  const row = element('div', {className: 'job'}, element('div', {}, text, bar), cancel ? button('Cancel', reporting(cancel)) : '');
  byId('running').append(row);
  try {
    return await work((percent, news) => {
      bar.value = percent;
      if (text.textContent !== `${label}: ${news}`) {
        text.textContent = `${label}: ${news}`;
      }
    });
  } finally {
    row.remove();
  }
}
