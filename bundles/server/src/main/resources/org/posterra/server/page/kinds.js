// The kinds of question: what each asks for, and the model that its answers mean.
/** @import {Column, Inputs} from './types.js' */

/** @param {Column} column */
const isNumber = (column) => column.numeric;
/** @param {Column} column */
const isAmount = (column) => column.numeric && (column.least ?? -1) >= 0;
/** @param {Column} column */
const isCount = (column) => isAmount(column) && Boolean(column.whole);
/** @param {Column} column */
const isYesNo = (column) => !column.binned && column.bars.length <= 2
  && (column.numeric || column.bars.every(({label}) => /^(yes|no|true|false)$/i.test(label)));

/**
 * Counts mostly show where people live, so a map of them alone is easily taken for a map of risk.
 * @param {Column | undefined} column
 */
export const mayBeCounts = (column) => column !== undefined && isCount(column) && (column.most ?? 0) > 1;

/**
 * @typedef {{name: string, label: string, suits: (column: Column) => boolean, hint?: string, yes?: string}} Ask
 *     With `yes`, the column has two values, and that is the question of which one counts.
 * @type {Record<string, {label: string, example: string, asks: Ask[]}>}
 */
export const KINDS = {
  measurement: {
    label: 'A measurement',
    example: 'such as rainfall, a concentration or a price',
    asks: [{name: 'response', label: 'The measurement', suits: isNumber}],
  },
  total: {
    label: 'A count out of a total',
    example: 'such as positives of those examined',
    asks: [{name: 'response', label: 'The count', suits: isCount}, {name: 'trials', label: 'Out of', suits: isCount}],
  },
  population: {
    label: 'A count with a population',
    example: 'such as cases, with residents or expected cases',
    asks: [
      {name: 'response', label: 'The count', suits: isCount},
      {name: 'exposure', label: 'The population or expected count', suits: isAmount, hint: 'The map shows the count for each unit of this.'},
    ],
  },
  binary: {
    label: 'Yes or no',
    example: 'such as present or absent',
    asks: [{name: 'response', label: 'The yes or no', suits: isYesNo, yes: 'Which value means yes?'}],
  },
  survival: {
    label: 'A time to an event',
    example: 'such as days until a death, or until follow-up ended',
    asks: [
      {name: 'response', label: 'The time', suits: isAmount},
      {name: 'event', label: 'Whether the event happened', suits: isYesNo, yes: 'Which value means that it happened?'},
    ],
  },
  events: {
    label: 'Only where it happened',
    example: 'such as crimes, crashes or nests, one point for each',
    asks: [],
  },
};

/** @param {string} name */
const quoted = (name) => /^[A-Za-z]\w*$/.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;

/**
 * A column of two values as ones and zeros.
 * @param {Column} column
 * @param {string} yes
 */
function flag(column, yes) {
  if (!isYesNo(column)) {
    throw new Error(`'${column.name}' must hold just two numbers, or yes and no, or true and false. Recode it, or choose another column.`);
  }
  const values = column.bars.map(({label}) => Number(label));
  if (!column.numeric || (yes === '1' && values.every((value) => value === 0 || value === 1))) {
    return quoted(column.name);
  }
  const middle = (values[0] + values[values.length - 1]) / 2;
  return `I(${quoted(column.name)} ${Number(yes) >= middle ? '>=' : '<'} ${middle})`;
}

/**
 * The inputs of the kind's process. There is a formula only where its plain inputs cannot say the same.
 * @param {Record<string, string>} answers
 * @param {Column[]} columns
 * @param {Inputs} given The inputs that the data settle.
 * @param {boolean} onAreas
 * @returns {Inputs}
 */
export function modelInputs(answers, columns, given, onAreas) {
  const {asks} = KINDS[answers.kind];
  if (!asks.length) {
    return given;
  }
  const chosen = asks.map(({name}) => answers[name]);
  if (new Set(chosen).size < chosen.length) {
    throw new Error(`'${chosen[0]}' is chosen twice. Choose two different columns.`);
  }
  const [first, second] = asks.map((ask) => {
    const column = columns.find(({name}) => name === answers[ask.name]);
    return ask.yes && column ? flag(column, answers.yes) : quoted(answers[ask.name]);
  });
  const survival = answers.kind === 'survival';
  const others = columns.map(({name}) => name).filter((name) => answers[`with ${name}`] && !chosen.includes(name));
  /** @type {Inputs} */
  const inputs = {...given, ...Object.fromEntries(asks.map(({name}) => [name, [answers[name]]]))};
  const finer = answers.kind === 'population' && onAreas && Boolean(answers.finer);
  if (finer) {
    inputs.support = ['area'];
  }
  const when = survival || !answers.when ? [] : [answers.when];
  if (!survival && !others.length && first === quoted(answers.response)) {
    return {...inputs, timeAttribute: when};
  }
  if (when.length) {
    throw new Error('A map through time with other columns, or with a yes that is not 1, needs a formula. Write one in the full form.');
  }
  const terms = [
    ...[...new Set([...others, ...given.covariateName])].map((name) =>
      given.categorical.includes(name) ? `factor(${quoted(String(name))})` : quoted(String(name))),
    ...(inputs.exposure ? [`offset(log(${second}))`] : []),
    onAreas && !finer ? `bym2(${given.key ? quoted(String(given.key[0])) : ''})` : 'spde(scales=auto)',
  ];
  const formula = `${survival ? `Surv(${first}, ${second})` : first} ~ ${terms.join(' + ')}`;
  return {...inputs, response: [], exposure: [], categorical: [], formula: [formula], time: survival && answers.time ? [answers.time] : []};
}
