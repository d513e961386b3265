// Which layer is shown, with its legend, table and values.
/** @import {Features, Layer, LayerSummary, Raster} from './types.js' */
import {byId, element, isolated, options, selectOf, table} from './dom.js';
import {histogram, legend} from './figures.js';
import {draw, hasShapes, onPick} from './map.js';
import {report} from './notices.js';
import {atPeriod, renderSlider} from './periods.js';
import {featureReadout, rasterReadout} from './readout.js';

const DATA = 'data';
const ROWS_SHOWN = 100;
/** @type {Record<string, string>} */
const LABELS = {
  areas: 'Estimate by area',
  areas_sd: 'Uncertainty by area',
  areas_exceedance: 'Probability above the threshold by area',
  mean: 'Estimate',
  sd: 'Uncertainty',
  q025: 'Lower 95% limit',
  q975: 'Upper 95% limit',
  exceedance: 'Probability above the threshold',
  obs_q025: 'A new observation: lower 95% limit',
  obs_q975: 'A new observation: upper 95% limit',
  obs_exc: 'A new observation: above the threshold',
  mean_series: 'Estimate through time',
  sd_series: 'Uncertainty through time',
  exceedance_series: 'Probability above the threshold through time',
  series: 'Estimate by area through time',
  change: 'Change',
  change_sd: 'Uncertainty of the change',
  rise: 'Probability of a rise',
  fitted: 'Observed places',
  hotspots: 'Hotspots',
  contours: 'Contours',
  predictions: 'Predictions',
};

/** @type {{file: string, summary: LayerSummary, areas?: LayerSummary} | undefined} */
let data;
/** @type {Layer[]} */
let results = [];
/** @type {Map<string, boolean>} */
const outlineChoices = new Map();
let latestPick = 0;

/** @param {Layer} layer */
const labelOf = (layer) => layer.label ?? LABELS[layer.name] ?? layer.name;
const chosenColumn = () => data?.summary.columns.find(({name}) => name === selectOf('column').value);

/** @returns {Layer[]} */
function layers() {
  if (!data) {
    return atPeriod(results);
  }
  const column = data.areas ? undefined : chosenColumn();
  const colours = column?.numeric ? {colouredBy: column.name, legend: column.legend, title: column.name} : {};
  return [...atPeriod(results), {...(data.areas ?? data.summary).picture, ...colours, name: DATA, label: `Data: ${isolated(data.file)}`}];
}

const shown = () => layers().find(({name}) => name === selectOf('layer').value);

/** @param {Layer} layer */
const outlinesFor = (layer) => /** @type {Features[]} */ (results.filter((each) =>
  each.outlined !== undefined && each.plane === layer.plane && layer.name !== DATA && each.name !== layer.name && hasShapes(each)));

/** @param {Features} layer */
const isOutlined = ({name, outlined}) => outlineChoices.get(name) ?? Boolean(outlined);

/** @param {Features} layer */
function renderTable({attributes, rows, notDrawn}) {
  const all = rows.length + notDrawn;
  const caption = all > ROWS_SHOWN ? `${ROWS_SHOWN} of ${all.toLocaleString('en')} rows` : `${all} rows`;
  byId('table').replaceChildren(table(caption, attributes, rows.slice(0, ROWS_SHOWN), 7));
}

function render(refit = false) {
  const layer = shown();
  const column = layer?.name === DATA ? chosenColumn() : undefined;
  latestPick++;
  byId('welcome').hidden = Boolean(layer);
  byId('view').hidden = !layer;
  byId('table').hidden = !layer || 'image' in layer;
  if (!layer) {
    return;
  }
  renderSlider(results, layer.name, render);
  byId('column-field').hidden = layer.name !== DATA;
  byId('map').hidden = byId('readout').hidden = !hasShapes(layer);
  byId('legend').replaceChildren(...hasShapes(layer) && (layer.title || !column) ? legend(layer) : []);
  byId('histogram').replaceChildren(...column ? histogram(column) : []);
  byId('readout').replaceChildren(element('small', {}, 'Click the map for the values at a place.'));
  if (!('image' in layer)) {
    renderTable(layer.name === DATA && data ? data.summary.picture : layer);
  }
  if (hasShapes(layer)) {
    draw(layer, outlinesFor(layer).filter(isOutlined), refit);
  }
}

function renderOutlineBoxes() {
  const layer = shown();
  byId('overlays').replaceChildren(...(layer ? outlinesFor(layer) : []).map((each) => {
    const box = element('input', {type: 'checkbox', name: each.name, checked: isOutlined(each)});
    box.onchange = () => {
      outlineChoices.set(each.name, box.checked);
      render();
    };
    return element('label', {}, box, labelOf(each));
  }));
}

/** @param {string} wanted The layer to show, if there is one of that name. */
function list(wanted, refit = false) {
  const all = layers();
  selectOf('layer').replaceChildren(...all.map((layer) => new Option(labelOf(layer), layer.name, false, layer.name === wanted)));
  renderOutlineBoxes();
  render(refit);
}

/**
 * @param {string} file
 * @param {LayerSummary} [summary]
 * @param {LayerSummary} [areas]
 */
export function showData(file, summary, areas) {
  const earlier = data?.file === file ? selectOf('column').value : '';
  if (!summary) {
    document.querySelector('main')?.scrollTo(0, 0);
  }
  data = summary && {file, summary, areas};
  const columns = summary?.columns ?? [];
  const own = columns.filter(({name}) => !/^(f?id|x|y|lon|lat)$/i.test(name) && !summary?.coordinateColumns.includes(name));
  // Whole numbers from 1 are mostly a numbering.
  const telling = own.find(({binned, whole, least}) => binned && !(whole && least === 1)) ?? own[0];
  selectOf('column').replaceChildren(...options(columns.map(({name}) => name)));
  selectOf('column').value = (columns.find(({name}) => name === earlier) ?? telling ?? columns[0])?.name ?? '';
  list(results.length ? selectOf('layer').value : DATA, !results.length);
}

/** @param {string} name */
export function showColumn(name) {
  if (data?.summary.attributes.includes(name)) {
    selectOf('column').value = name;
    list(DATA);
  }
}

/**
 * @param {Layer[]} made
 * @param {string} [wanted] By default the first, brought into view.
 */
export function showResults(made, wanted) {
  results = made;
  outlineChoices.clear();
  list(wanted ?? made[0]?.name ?? DATA, !wanted);
}

export const shownName = () => selectOf('layer').value;

export function setUpView() {
  selectOf('layer').onchange = () => list(shownName());
  selectOf('column').onchange = () => render();
  onPick(async (place, where, row) => {
    const layer = shown();
    const turn = ++latestPick;
    const rasters = /** @type {Raster[]} */ (atPeriod(results).filter((each) =>
      'image' in each && each.plane === layer?.plane && 'period' in each === 'period' in layer));
    const values = layer && ('image' in layer ? await rasterReadout(rasters, place).catch(report) : featureReadout(layer, row));
    if (values && turn === latestPick) {
      byId('readout').replaceChildren(element('small', {}, `At ${where}`), values);
    }
  });
}
