// The slider that takes a map through time.
/** @import {Layer} from './types.js' */
import {byId, inputOf} from './dom.js';

/** @type {string | undefined} */
let chosen;

/**
 * @param {Layer} layer
 * @returns {string[]} Each row's period, or the one of a raster; none if it has no time.
 */
function periodsOf(layer) {
  if ('image' in layer) {
    return layer.period ? [layer.period] : [];
  }
  const column = layer.periodAttribute ? layer.attributes.indexOf(layer.periodAttribute) : -1;
  return column < 0 ? [] : layer.rows.map((row) => String(row[column]));
}

/**
 * @param {Layer[]} layers
 * @param {string} name
 */
const periodsNamed = (layers, name) => [...new Set(layers.filter((layer) => layer.name === name).flatMap(periodsOf))];

/** @param {string[]} periods */
const current = (periods) => chosen !== undefined && periods.includes(chosen) ? chosen : periods[0];

/**
 * The layers as they are at the slider's period.
 * @param {Layer[]} layers
 * @returns {Layer[]}
 */
export const atPeriod = (layers) => layers.flatMap((layer) => {
  const own = periodsOf(layer);
  if (!own.length) {
    return [layer];
  }
  const period = current(periodsNamed(layers, layer.name));
  if ('image' in layer) {
    return layer.period === period ? [layer] : [];
  }
  /** @type {Layer} */
  const some = {...layer, rows: layer.rows.filter((_, row) => own[row] === period), shapes: layer.shapes.filter((_, row) => own[row] === period)};
  return [some];
});

/**
 * @param {Layer[]} layers
 * @param {string} shown
 * @param {() => void} moved
 */
export function renderSlider(layers, shown, moved) {
  const periods = periodsNamed(layers, shown);
  const period = current(periods) ?? '';
  const slider = inputOf('period');
  byId('period-field').hidden = !periods.length;
  byId('period-shown').textContent = slider.ariaValueText = period;
  slider.max = String(periods.length - 1);
  slider.value = String(periods.indexOf(period));
  slider.oninput = () => {
    chosen = periods[slider.valueAsNumber];
    moved();
  };
}
