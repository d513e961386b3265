// Step 2: the question, in plain words.
/** @import {Column, Inputs} from './types.js' */
/** @import {Ask} from './kinds.js' */
import {dataInputs, found} from './data.js';
import {button, byId, choice, element, field, isolated, options} from './dom.js';
import {KINDS, mayBeCounts, modelInputs} from './kinds.js';
import {remember, session} from './session.js';
import {showColumn} from './view.js';

const answers = () => session.source?.answers ?? {};
const columns = () => found.data?.columns.filter(({name}) => !found.data?.coordinateColumns.includes(name)) ?? [];
/** @param {string} name */
const columnNamed = (name) => columns().find((column) => column.name === name);

/** @param {Record<string, string>} changes */
function answer(changes) {
  Object.assign(answers(), changes);
  remember();
}

/**
 * Must be ticked before counts are mapped with nothing to divide them by.
 * @param {string} name
 * @param {Partial<HTMLInputElement>} box
 * @param {(Node | string)[]} remedies
 */
export function populationQuestion(name, box, ...remedies) {
  const refusal = choice({name: 'no-population', ...box}, 'No: map the numbers as they are');
  const tick = /** @type {HTMLInputElement} */ (refusal.firstElementChild);
  // The browser's own words would tell the user to tick it.
  tick.oninput = () => tick.setCustomValidity(tick.checked ? '' : 'Answer the question of a population first.');
  tick.dispatchEvent(new Event('input'));
  return element('div', {className: 'ask population'},
      element('p', {}, element('b', {}, `Does '${isolated(name)}' count something in a population?`),
          ' A map of bare counts shows where people live, not where the risk is.'),
      ...remedies, refusal);
}

/** @param {Ask} ask */
function columnFields(ask) {
  /** @param {boolean} suits */
  const group = (suits) => options(columns().filter((column) => ask.suits(column) === suits).map(({name}) => name));
  const others = group(false);
  const list = element('select', {name: ask.name, required: true}, new Option(''), ...group(true),
      others.length ? element('optgroup', {label: 'These do not look like it'}, ...others) : '');
  list.value = answers()[ask.name] ?? '';
  list.onchange = () => {
    answer({[ask.name]: list.value, ...(ask.yes && {yes: ''}), ...(ask.name === 'response' && {asTheyAre: ''})});
    showColumn(list.value);
    renderGuide();
  };
  const column = columnNamed(list.value);
  return [field(ask.label, list, ask.hint), ask.yes && column?.numeric && ask.suits(column) ? yesField(ask.yes, column) : ''];
}

/**
 * @param {string} question
 * @param {Column} column
 */
function yesField(question, column) {
  const values = column.bars.map(({label}) => label);
  const list = element('select', {name: 'yes', required: true}, new Option(''),
      ...column.bars.map(({label, count}) => new Option(`${label} (${count} rows)`, label)));
  list.value = answers().yes || (values.every((value) => value === '0' || value === '1') ? '1' : '');
  list.onchange = () => answer({yes: list.value});
  answer({yes: list.value});
  return field(question, list);
}

/** @param {string} kind */
function chooseKind(kind) {
  const {response} = answers();
  const column = columnNamed(response);
  answer({kind, yes: '', response: column && KINDS[kind].asks[0].suits(column) ? response : ''});
  renderGuide();
}

function extras() {
  const {kind, response, asTheyAre, time = ''} = answers();
  if (kind === 'survival') {
    const box = element('input', {name: 'time', type: 'number', min: '0', step: 'any', value: time});
    box.oninput = () => answer({time: box.value});
    return field('Map the chance of no event until', box, 'In the unit of the times. Leave it empty to map the hazard against a typical place.');
  }
  if (kind === 'population' && found.data?.geometry !== 'points') {
    return choice({name: 'finer', checked: Boolean(answers().finer), onchange: () => answer({finer: answers().finer ? '' : 'yes'})},
        'Draw a smooth map within the areas', element('small', {}, 'Its detail comes from any rasters and from the model, not from the counts.'));
  }
  if (kind === 'measurement' && mayBeCounts(columnNamed(response))) {
    return populationQuestion(response, {checked: Boolean(asTheyAre), onchange: () => answer({asTheyAre: answers().asTheyAre ? '' : 'yes'})},
        button('Yes: it has a population', () => chooseKind('population')), button('Yes: it is out of a total', () => chooseKind('total')));
  }
  return '';
}

/** @param {Ask[]} asks */
function timeField(asks) {
  const candidates = columns().filter(({name, numeric, whole}) => (whole || !numeric) && !asks.some((ask) => answers()[ask.name] === name));
  const list = element('select', {name: 'when'}, new Option('No: one map for all the rows', ''), ...options(candidates.map(({name}) => name)));
  list.value = answers().when ?? '';
  list.onchange = () => answer({when: list.value});
  answer({when: list.value});
  return field('Through time, by', list, 'A column of years, months or dates.');
}

/** @param {Ask[]} asks */
function otherColumns(asks) {
  const names = columns().map(({name}) => name).filter((name) => !asks.some((ask) => answers()[ask.name] === name));
  return element('details', {id: 'others', hidden: !names.length, open: names.some((name) => answers()[`with ${name}`])},
      element('summary', {}, 'Allow for other columns'),
      element('small', {}, 'Numbers count as a trend and text as groups. A surface holds each at a typical value.'),
      ...names.map((name) => {
        const key = `with ${name}`;
        return choice({name: key, checked: Boolean(answers()[key]), onchange: () => answer({[key]: answers()[key] ? '' : 'yes'})}, isolated(name));
      }));
}

export function renderGuide() {
  const {kind} = answers();
  const focused = byId('answers').contains(document.activeElement) ? document.activeElement?.getAttribute('name') ?? 'response' : '';
  byId('kinds').querySelectorAll('input').forEach((radio) => {
    radio.checked = radio.value === kind;
  });
  const asks = KINDS[kind]?.asks;
  const fields = asks?.length ? [...asks.flatMap(columnFields), extras(), kind === 'survival' ? '' : timeField(asks), otherColumns(asks)] : [];
  byId('answers').replaceChildren(...fields);
  const again = byId('guide', HTMLFormElement).elements.namedItem(focused);
  if (again instanceof HTMLElement) {
    again.focus();
  }
}

/** Whether every column that the question needs is chosen. */
export const isAnswered = () => KINDS[answers().kind]?.asks.every(({name}) => columnNamed(answers()[name])) ?? false;

export const guideProcess = () => answers().kind === 'events' ? 'posterra:Intensity' : 'posterra:Surface';

/** @returns {Inputs} */
export const guideInputs = () => modelInputs(answers(), columns(), dataInputs(), found.data?.geometry !== 'points');

export function setUpGuide() {
  byId('kinds').append(...Object.entries(KINDS).map(([value, kind]) =>
    choice({type: 'radio', name: 'kind', value, required: true, onchange: () => chooseKind(value)}, kind.label, element('small', {}, kind.example))));
}
