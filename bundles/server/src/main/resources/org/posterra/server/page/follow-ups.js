// What follows from a fitted model: each is a job of its own that refers to the model on the server.
/** @import {Done, Features, Inputs, Layer, Link} from './types.js' */
import * as api from './api.js';
import {rounded} from './dom.js';

const SPATIAL_TERM = /(spde|bym2)\([^()]*\)$/;

/** @param {Done} job */
export const modelOf = (job) => job.files.filter(({title}) => title === 'model.posterra');

/**
 * The reading options and CRS of the data are left out: they do not describe any other file.
 * @param {Done} fit
 * @returns {Inputs}
 */
function predicting(fit) {
  const kept = ['time', 'cellSize', 'bbox', 'boundary', 'quantity', 'covariate', 'covariateName', 'at', 'period'];
  return {model: modelOf(fit), ...Object.fromEntries(Object.entries(fit.inputs).filter(([name]) => kept.includes(name)))};
}

/**
 * The population, which is held at 1 so that features get a rate, as the map and the threshold have it.
 * @param {Done} fit
 */
function exposureOf(fit) {
  const found = fit.summary.formula?.match(/offset\(log\((?:`((?:[^`]|``)+)`|([\p{L}\p{M}\p{N}_.]+))\)\)/u);
  return found?.[1]?.replaceAll('``', '`') ?? found?.[2];
}

/**
 * @param {Done} fit
 * @param {Inputs} inputs
 */
function predictFeatures(fit, inputs) {
  const exposure = exposureOf(fit);
  const at = [...fit.inputs.at ?? [], ...exposure ? [`${exposure}=1`] : []];
  return api.submit('posterra:PredictFeatures', {...predicting(fit), at, ...inputs});
}

/**
 * Areas keep their choropleth if nothing varies within them. Any other model gets rasters.
 * @param {Done} fit
 * @param {string} level
 */
export function exceedance(fit, level) {
  const {response, covariate, quantity, timeAttribute, areas, data, crs = [], encoding = [], layer = []} = fit.inputs;
  return response && !covariate && !quantity && !timeAttribute && fit.layers.some(({name}) => name === 'areas_exceedance')
    ? predictFeatures(fit, {targets: areas ?? data, crs, encoding, layer, threshold: [level]})
    : api.submit('posterra:PredictSurface', {...predicting(fit), threshold: [level]}, {outputs: ['exceedance', 'obs_exc', 'surface']});
}

/**
 * @param {Done} fit
 * @param {Inputs[string]} threshold
 * @param {number} probability
 * @param {boolean} joint
 */
export const hotspots = (fit, threshold, probability, joint) =>
  api.submit('posterra:Hotspots', {...predicting(fit), threshold, probability: [String(probability)], joint: joint ? ['true'] : []});

/**
 * Targets that have the data's coordinate columns are read by them.
 * @param {Done} fit
 * @param {Inputs[string]} threshold
 * @param {Link} targets
 * @param {string} crs
 */
export async function predictions(fit, threshold, targets, crs) {
  const {x = [], y = []} = fit.inputs;
  const {attributes} = await api.inspect(targets, {});
  const alike = [...x, ...y].every((name) => attributes.includes(String(name)));
  return predictFeatures(fit, {targets: [targets], threshold, crs: crs ? [crs] : [], ...(alike && {x, y})});
}

/** @param {Done} fit */
export const validation = (fit) => api.submit('posterra:CrossValidate', fit.inputs);

/**
 * A censored value has no error to measure, so such a model is set against the same one without places.
 * @param {Done} fit
 */
export const needsComparison = ({summary: {criteria = {}, formula = ''}}) =>
  'lpml' in criteria && !('looRmse' in criteria) && SPATIAL_TERM.test(formula);

/** @param {Done} fit */
export function placeless(fit) {
  const {formula = '', family = ''} = fit.summary;
  const spatial = ['prior', 'neighbours', 'snap', 'distance', 'nearest', 'graph', 'anisotropic', 'barrier', 'sphere', 'slope'];
  const inFormula = ['response', 'exposure', 'categorical'];
  const inputs = Object.fromEntries(Object.entries(fit.inputs).filter(([name]) => ![...spatial, ...inFormula].includes(name)));
  return api.submit('posterra:Fit', {...inputs, formula: [formula.replace(SPATIAL_TERM, '1')], family: [family]}, {outputs: ['model']});
}

/**
 * @param {Done} fit
 * @param {Done} other
 */
export const comparison = (fit, other) => api.submit('posterra:Compare', {
  model: [...modelOf(fit), ...modelOf(other).map(({href}) => ({href, title: 'placeless/model.posterra'}))],
  modelName: ['This model', 'The same without places'],
});

/** @param {Layer} layer */
const precedence = ({name}) => /^(mean_)?series$/.test(name) ? 2 : Number(name.startsWith('areas'));

/**
 * The fit's layers, with those of a changed threshold in place of its own, and those that have followed since.
 * @param {Done} fit
 * @param {Record<string, Done | undefined>} followUps
 * @returns {Layer[]}
 */
export function layersOf(fit, {threshold, hotspots: outlines, predictions: predicted}) {
  /** @param {string} name */
  const own = (name) => fit.layers.find((layer) => layer.name === name);
  const changed = (threshold?.layers ?? []).map((layer) => {
    const earlier = /** @type {Features | undefined} */ (own('areas_exceedance'));
    return layer.name === 'predictions' && earlier ? {
      ...layer, name: earlier.name, legend: earlier.legend, colouredBy: 'exceedance',
      title: `${earlier.title.replace(/ is above (?!.* is above ).*/, '')} is above ${rounded(layer.threshold, 4)}, from posterior draws`,
    } : layer;
  });
  const outdated = threshold ? ['exceedance', 'obs_exc', 'areas_exceedance'] : [];
  const onAreas = Boolean(own('areas'));
  const rateTitle = exposureOf(fit) && !fit.inputs.quantity && (own('mean') ?? own('areas') ?? own('fitted'))?.title;
  return [
    ...fit.layers.flatMap((layer) => outdated.includes(layer.name) ? changed.filter(({name}) => name === layer.name) : [layer]),
    ...changed.filter(({name}) => !own(name)),
    ...outlines?.layers ?? [],
    ...(predicted?.layers ?? []).map((layer) => ({...layer, title: rateTitle || layer.title})),
  ].map((layer) => {
    const outlined = {hotspots: true, fitted: !onAreas && !('shapes' in layer && layer.shapes.length > 5000)}[layer.name];
    return {...layer, outlined};
  }).sort((a, b) => precedence(b) - precedence(a));
}
