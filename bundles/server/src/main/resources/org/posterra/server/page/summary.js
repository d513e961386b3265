// A result in words and numbers.
/** @import {Done, Features, Summary} from './types.js' */
import {byId, element, items, rounded, table, withNamesIsolated} from './dom.js';

const STATISTICS = ['mean', 'sd', 'q025', 'q975'];

/** @param {Summary} summary */
function accuracy({criteria = {}, trials, formula = '', family}) {
  const error = criteria.looRmse;
  if (typeof error !== 'number') {
    return family && formula && !('rmse' in criteria) && !('lpml' in criteria) ? 'This method gives no held-out accuracy of its own.' : '';
  }
  const unit = trials ? ' as a share of its total' : formula.includes('offset(') ? ' as a count' : '';
  return `Predicted from all the others, an observation is typically missed by ${rounded(error)}${unit} (leave-one-out RMSE).`;
}

/** @param {Done} job */
function hotspotsFound({layers, inputs}) {
  const {rows, attributes} = /** @type {Features} */ (layers[0]);
  const level = rounded(rows[0]?.[attributes.indexOf('threshold')], 4);
  const places = inputs.joint?.length ? 'all places inside are at once' : 'each place inside is';
  return rows.length ? `${rows.length === 1 ? 'One hotspot' : `${rows.length} hotspots`}: ${places} above ${level}`
      + ` with a probability of at least ${rounded(100 * Number(inputs.probability[0]))}%.` : 'There are no hotspots at this threshold.';
}

/**
 * @param {Done} main
 * @param {Record<string, Done | undefined>} followUps
 */
export function renderSummary(main, followUps) {
  const {summary} = main;
  const {formula, family, observations, verdict = '', criteria = {}} = summary;
  const parameters = summary.parameters?.filter(({sameAs}) => !sameAs) ?? [];
  const rows = observations && `${observations.used} rows${observations.dropped ? `, ${observations.dropped} left out` : ''}`;
  byId('model').replaceChildren(element('code', {}, withNamesIsolated(formula ?? main.processID)),
      ['', family, rows].filter((part) => part !== undefined).join('; '));
  byId('verdict').textContent = withNamesIsolated(verdict);
  const {validation, comparison, hotspots, threshold, predictions} = followUps;
  byId('accuracy').textContent = [
    verdict ? '' : accuracy(summary),
    comparison?.summary.verdict,
    validation && `In cross-validation: ${validation.summary.verdict}`,
  ].filter(Boolean).join(' ');
  byId('hotspots-found').textContent = hotspots ? hotspotsFound(hotspots) : '';
  const warnings = [main, threshold, hotspots, predictions, validation].flatMap((job) => job?.warnings ?? []);
  byId('warnings').replaceChildren(...items([...new Set(warnings)]));
  const scores = Object.entries(criteria);
  byId('numbers').hidden = !parameters.length && !scores.length;
  byId('numbers', HTMLDetailsElement).open ||= Boolean(verdict);
  byId('parameters').replaceChildren(
      parameters.length ? table('', ['parameter', ...STATISTICS], parameters.map((each) => [each.name, ...STATISTICS.map((name) => each[name])]), 3) : '',
      scores.length ? table('', ['score', 'value'], scores, 4) : '');
}
