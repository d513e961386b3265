// Step 1: the dropped file, where it lies, and the files that go with it.
/** @import {Inputs, LayerSummary, Process, Source} from './types.js' */
import * as api from './api.js';
import {button, byId, choice, element, field, inputOf, isolated, items, options, selectOf} from './dom.js';
import {fileField, sendAll, sendLayer, stem} from './files.js';
import {reporting, withProgress} from './notices.js';
import {remember, session} from './session.js';
import {showData} from './view.js';

/** What the server found in the data, and in the areas that a table is joined to. */
export const found = /** @type {{data?: LayerSummary, areas?: LayerSummary}} */ ({});
/** Fires `moved` when earlier results no longer fit the data, and `changed` when anything does change. */
export const dataEvents = new EventTarget();

const KEYS = ['key', 'areaKey'];
let latestReading = 0;

/** @param {string} file */
const covariateName = (file) => stem(file).replaceAll('=', '_').trim();

/**
 * Rasters by themselves are covariates, and polygons are the areas that a table waits for. Anything else starts afresh.
 * @param {File[]} files
 * @param {Record<string, string>} answers
 */
export async function take(files, answers = {}) {
  const {layer, rasters} = await sendAll(files);
  const {source} = session;
  const awaitsAreas = source && found.data?.geometry === 'none' && !source.areas;
  if (layer && awaitsAreas && await api.inspect(layer, {}).then(({geometry}) => geometry === 'polygons', () => false)) {
    source.areas = layer;
  } else if (layer || !source) {
    const data = layer ?? rasters.shift();
    if (!data) {
      throw new Error('None of these files holds data.');
    }
    session.source = {data, settings: {}, covariates: [], answers};
    Object.assign(found, {data: undefined, areas: undefined});
    dataEvents.dispatchEvent(new Event('moved'));
  }
  const covariates = session.source?.covariates ?? [];
  for (const link of rasters) {
    const earlier = covariates.findIndex((each) => covariateName(each.link.title) === covariateName(link.title));
    covariates.splice(earlier < 0 ? covariates.length : earlier, 1, {link, classes: false});
  }
  await (found.data && !layer ? refresh() : read());
}

/** Has the server read the files as the settings now say. */
export async function read() {
  const {source} = session;
  const turn = ++latestReading;
  if (!source) {
    return;
  }
  remember();
  const settings = Object.fromEntries(Object.entries(source.settings).filter(([name]) => !KEYS.includes(name)));
  const {crs, encoding} = settings;
  byId('source').textContent = `Reading ${isolated(source.data.title)}`;
  if (!found.data) {
    refresh();
  }
  try {
    const [data, areas] = await withProgress(`Reading ${source.data.title}`, () =>
      Promise.all([api.inspect(source.data, settings), source.areas && api.inspect(source.areas, {crs, encoding})]));
    if (turn === latestReading) {
      Object.assign(found, {data, areas: data.geometry === 'none' ? areas : undefined});
      const inDegrees = data.needsCrs && data.lonLatColumns && !crs;
      if (inDegrees) {
        source.settings.crs = 'EPSG:4326';
      }
      await (inDegrees ? read() : refresh());
    }
  } catch (error) {
    if (turn === latestReading) {
      byId('source').textContent = `${isolated(source.data.title)} could not be read as it is set.`;
      byId('whereabouts').textContent = '';
      byId('more-data', HTMLDetailsElement).open = true;
      throw error;
    }
  }
}

/** @param {Record<string, string>} changes An empty value removes a setting. */
function change(changes) {
  if (session.source) {
    const settings = Object.entries({...session.source.settings, ...changes});
    session.source.settings = Object.fromEntries(settings.filter(([, value]) => value));
  }
  dataEvents.dispatchEvent(new Event('moved'));
  return read();
}

function refresh() {
  const {source} = session;
  if (source) {
    remember();
    renderPlacing(source);
    renderFiles(source);
    const {data, areas} = found;
    if (data) {
      byId('source').replaceChildren(element('b', {}, isolated(source.data.title)),
          `: ${data.features.toLocaleString('en')} ${data.geometry === 'none' ? 'rows' : data.geometry}`);
    }
    showData(source.data.title, data, areas);
    dataEvents.dispatchEvent(new Event('changed'));
  }
}

/**
 * @param {string} id
 * @param {string[]} names
 * @param {string} [chosen]
 */
function offer(id, names, chosen) {
  selectOf(id).replaceChildren(...options(['', ...names]));
  selectOf(id).value = chosen ?? '';
}

/** @param {Source} source */
function renderPlacing({settings}) {
  const {data, areas} = found;
  const placed = areas ?? data;
  const names = data?.attributes ?? [];
  const unplaced = data?.geometry === 'none';
  byId('placing').hidden = false;
  byId('no-places').hidden = !unplaced || Boolean(areas);
  byId('coordinates').hidden = Boolean(areas) || !(unplaced || data?.coordinateColumns.length);
  offer('x', names, settings.x ?? data?.coordinateColumns[0]);
  offer('y', names, settings.y ?? data?.coordinateColumns[1]);
  selectOf('x').required = selectOf('y').required = !byId('coordinates').hidden;
  byId('join').hidden = !unplaced;
  byId('keys').hidden = !areas;
  offer('key', names, settings.key);
  offer('areaKey', areas?.attributes ?? [], settings.areaKey);
  selectOf('key').required = selectOf('areaKey').required = Boolean(areas);

  byId('crs-field').hidden = (placed?.geometry ?? 'none') === 'none' && !settings.crs;
  Object.assign(inputOf('crs'), {value: settings.crs ?? '', required: Boolean(placed?.needsCrs), placeholder: placed?.crs ?? ''});
  const [longitude, latitude] = placed?.middle ?? [];
  byId('whereabouts').textContent = placed?.middle
    ? `That puts the data around longitude ${longitude.toFixed(2)}, latitude ${latitude.toFixed(2)}.`
    : settings.crs ? '' : 'The file does not say. Give its EPSG code, or none for a plain plane.';
  const [x, y] = [/^(lon|long|lng|longitude)$/i, /^(lat|latitude)$/i].map((pattern) => names.find((name) => pattern.test(name)));
  Object.assign(byId('use-degrees'), {
    hidden: !(x && y && data?.coordinateColumns.length && data.needsCrs && !settings.crs),
    textContent: `Or use the columns ${x} and ${y}`,
    onclick: reporting(() => x && y && change({x, y, crs: 'EPSG:4326'})),
  });
  byId('reading').querySelectorAll('input').forEach((box) => {
    box.value = settings[box.name] ?? '';
    // Once the columns are known, these two are chosen from lists.
    box.closest('label')?.toggleAttribute('hidden', Boolean(data) && ['x', 'y'].includes(box.name));
  });
  byId('data-warnings').replaceChildren(...items([...data?.warnings ?? [], ...areas?.warnings ?? []]));
}

/** @param {Source} source */
function renderFiles(source) {
  for (const [name, label, hint] of /** @type {const} */ ([
    ['areas', 'Areas', 'Polygons, with a column that names each as the table does.'],
    ['boundary', 'Boundary', 'Polygons of the study area, to which the map is clipped.'],
  ])) {
    const link = source[name];
    byId(`${name}-file`).replaceChildren(fileField({name, label, hint}, link ? [link] : [], async (files) => {
      source[name] = files.length ? await sendLayer(files) : undefined;
      await change(name === 'areas' ? {key: '', areaKey: '', crs: ''} : {});
    }));
  }
  byId('covariates').replaceChildren(...source.covariates.map((covariate, index) => element('li', {},
      'Covariate ', element('b', {}, isolated(covariateName(covariate.link.title))), ' ',
      button('Remove', () => {
        source.covariates.splice(index, 1);
        refresh();
      }, 'link'),
      choice({checked: covariate.classes, onchange: () => {
        covariate.classes = !covariate.classes;
        remember();
      }}, 'Its values are codes of classes'))));
}

/**
 * The inputs that this step settles.
 * @returns {Inputs}
 */
export function dataInputs() {
  if (!session.source) {
    return {};
  }
  const {data, settings, covariates, areas, boundary} = session.source;
  const joined = areas && found.areas;
  return {
    data: [data],
    ...Object.fromEntries(Object.entries(settings).filter(([name]) => joined || !KEYS.includes(name)).map(([name, value]) => [name, [value]])),
    ...(joined && {areas: [areas]}),
    ...(boundary && {boundary: [boundary]}),
    covariate: covariates.map(({link}) => link),
    covariateName: covariates.map(({link}) => covariateName(link.title)),
    categorical: covariates.filter(({classes}) => classes).map(({link}) => covariateName(link.title)),
  };
}

/** @param {Process} inspection The description of the process that reads a file. */
export function setUpData(inspection) {
  const reading = Object.entries(inspection.inputs).filter(([, input]) => input.keywords.includes('reading'));
  byId('reading').replaceChildren(...reading.map(([name, input]) => {
    const box = element('input', {name});
    box.onchange = reporting(() => change({[name]: box.value}));
    return field(name, box, input.description);
  }));
  byId('placing').onsubmit = (event) => event.preventDefault();
  inputOf('crs').onchange = reporting(() => change({crs: inputOf('crs').value.trim().replace(/^\d+$/, 'EPSG:$&')}));
  // Other columns may be in another system, so it is asked for again.
  selectOf('x').onchange = selectOf('y').onchange = reporting(() => {
    const [x, y] = [selectOf('x').value, selectOf('y').value];
    return x && y && x !== y && change({x, y, crs: ''});
  });
  selectOf('key').onchange = selectOf('areaKey').onchange = () => {
    const key = selectOf('key').value;
    selectOf('areaKey').value ||= key;
    Object.assign(session.source?.settings ?? {}, {key, areaKey: selectOf('areaKey').value});
    remember();
  };
  inputOf('file').onchange = reporting(() => {
    const files = [...inputOf('file').files ?? []];
    inputOf('file').value = '';
    return files.length && take(files);
  });
  byId('example').onclick = reporting(async () => {
    const content = await (await api.request('page/example/crashes.geojson')).blob();
    await take([new File([content], 'crashes.geojson')], {kind: 'total', response: 'injuries', trials: 'crashes'});
  });
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    const files = [...event.dataTransfer?.files ?? []];
    // A file input takes what is dropped on it.
    if (files.length && !(event.target instanceof HTMLInputElement && event.target.type === 'file')) {
      event.preventDefault();
      reporting(() => take(files))();
    }
  };
}
