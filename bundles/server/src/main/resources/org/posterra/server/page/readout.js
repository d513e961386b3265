// The values and intervals at a place on the map.
/** @import {Cell, Features, Raster} from './types.js' */
import * as api from './api.js';
import {element, rounded} from './dom.js';

/** @typedef {{value: Cell, threshold?: number}} Reading */

/**
 * Fetches the one row of pixels that holds the place.
 * @param {Raster} raster
 * @param {number[]} place
 * @returns {Promise<Cell>}
 */
async function valueAt({extent: [left, bottom, right, top], rowStarts, job}, [x, y]) {
  if (!(x >= left && x < right && y > bottom && y <= top)) {
    return null;
  }
  const row = Math.floor((top - y) / (top - bottom) * (rowStarts.length - 1));
  const {body} = await api.request(`jobs/${job}/values`, {headers: {Range: `bytes=${rowStarts[row]}-${rowStarts[row + 1] - 1}`}});
  const floats = new DataView(await new Response(body?.pipeThrough(new DecompressionStream('deflate'))).arrayBuffer());
  const value = floats.getFloat32(4 * Math.floor((x - left) / (right - left) * floats.byteLength / 4));
  return Number.isNaN(value) ? null : value;
}

/** @param {number} probability */
const chance = (probability) => probability > 0.99 ? 'over 0.99' : probability < 0.01 ? 'under 0.01' : probability.toFixed(2);

/**
 * The statistics in words, and then whatever else there is under its own name.
 * @param {Map<string, Reading>} readings
 */
function lines(readings) {
  const rest = new Map([...readings].filter(([, {value}]) => value !== null));
  /**
   * @param {string} label
   * @param {string[]} names
   */
  const line = (label, ...names) => {
    const own = names.map((name) => rest.get(name));
    if (!own.every((reading) => typeof reading?.value === 'number')) {
      return [];
    }
    names.forEach((name) => rest.delete(name));
    const probability = label.includes('THRESHOLD');
    return [[label.replace('THRESHOLD', rounded(own[0]?.threshold, 4) || 'the threshold'),
      own.map((reading) => probability ? chance(Number(reading?.value)) : rounded(reading?.value)).join(' to ')]];
  };
  // Beside a rate, the other statistics are about the count.
  const statistics = rest.has('rate_exc')
    ? [...line('Rate', 'rate'), ...line('Its standard deviation', 'rate_sd'), ...line('Probability above THRESHOLD', 'rate_exc')]
    : [
      ...line('Estimate', 'mean'),
      ...line('Its 95% interval', 'q025', 'q975'),
      ...line('Probability above THRESHOLD', 'exceedance'),
      ...line('A new observation, 95%', 'obs_q025', 'obs_q975'),
      ...line('A new one above THRESHOLD', 'obs_exc'),
      ...line('Standard deviation', 'sd'),
    ];
  return [...statistics, ...[...rest].map(([name, {value}]) => [name, rounded(value, 6)])];
}

/** @param {string[][]} pairs */
const list = (pairs) => pairs.length
  ? element('dl', {tabIndex: 0}, ...pairs.flatMap(([name, value]) =>
    [element('dt', {}, element('bdi', {}, name)), element('dd', {}, element('bdi', {}, value))]))
  : element('p', {}, 'There is no value here.');

/**
 * @param {Raster[]} rasters
 * @param {number[]} place
 */
export async function rasterReadout(rasters, place) {
  const values = await Promise.all(rasters.map((raster) => valueAt(raster, place)));
  return list(lines(new Map(rasters.map(({name, threshold}, k) => [name.replace(/_series$/, ''), {value: values[k], threshold}]))));
}

/**
 * @param {Features} layer
 * @param {number | undefined} row
 */
export function featureReadout({name, attributes, rows, threshold}, row) {
  const cells = row === undefined ? [] : rows[row];
  // A column of the user's own that is called mean is no estimate.
  return list(name === 'data'
    ? cells.map((value, k) => [attributes[k], rounded(value, 6)])
    : lines(new Map(cells.map((value, k) => [attributes[k], {value, threshold}]))));
}
