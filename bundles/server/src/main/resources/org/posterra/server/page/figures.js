// The legend and the histogram. They stand below the map, so they never hide it.
/** @import {Column, Layer} from './types.js' */
import {element, isolated, withNamesIsolated} from './dom.js';

const MOST_TICKS = 6;

/** @param {string[]} labels Evenly spaced, from end to end. */
function ticks(labels) {
  const step = Math.ceil(labels.length / MOST_TICKS);
  return element('div', {className: 'ticks'}, ...labels.map((label, k) => element('span', {}, k % step ? '' : label)));
}

/** @param {Layer} layer */
export function legend(layer) {
  const ramp = element('div', {className: 'ramp'});
  ramp.style.background = `linear-gradient(to right, ${layer.legend.map(({colour}) => colour)})`;
  const notDrawn = 'notDrawn' in layer ? layer.notDrawn : 0;
  return [
    element('figcaption', {}, withNamesIsolated(layer.title)),
    ...layer.legend.length ? [ramp, ticks(layer.legend.map(({label}) => label))] : [],
    element('small', {}, notDrawn ? `${notDrawn.toLocaleString('en')} features, evenly spread, are not drawn. The model and the files have them all.` : ''),
  ];
}

/** @param {Column} column */
export function histogram({name, bars, binned, missing, least, most}) {
  const tallest = Math.max(...bars.map(({count}) => count));
  const words = bars.map(({label, upTo, count}) => `${label}${upTo ? ` to ${upTo}` : ''}: ${count}`);
  const drawn = bars.map(({count}, k) => {
    const bar = element('div', {title: words[k]});
    bar.style.height = count ? `max(2px, ${100 * count / tallest}%)` : '0';
    return bar;
  });
  const range = least === undefined ? 'the commonest values' : `from ${Number(least.toPrecision(6))} to ${Number(most?.toPrecision(6))}`;
  return [
    element('figcaption', {}, `${isolated(name)}: ${range}${missing ? `; ${missing} missing` : ''}`),
    element('div', {className: 'bars', role: 'img', ariaLabel: words.join(', ')}, ...drawn),
    binned ? ticks([...bars.map(({label}) => label), bars.at(-1)?.upTo ?? ''])
      : element('div', {className: 'ticks under'}, ...bars.map(({label}) => element('span', {dir: 'auto'}, label))),
  ];
}
