// The full form of any process, made from its description.
/** @import {InputDescription, Inputs, Link, Process, Schema} from './types.js' */
import {found, take} from './data.js';
import {byId, element, field, options, selectOf} from './dom.js';
import {fileField, send, sendLayer} from './files.js';
import {populationQuestion} from './guide.js';
import {mayBeCounts} from './kinds.js';

/** @param {Schema} schema */
const isFile = (schema) => Boolean(schema.oneOf || schema.contentMediaType);
/** @param {InputDescription} input */
const repeats = (input) => input.maxOccurs !== 1;

/** @param {InputDescription} input */
function control(input) {
  const {schema} = input;
  const usual = String(schema.default ?? '');
  const choices = schema.type === 'boolean' ? ['true', 'false'] : schema.enum;
  if (repeats(input)) {
    return element('textarea', {rows: 2, placeholder: 'One value a line'});
  }
  if (choices) {
    return element('select', {}, new Option(usual && `${usual} (default)`, ''), ...options(choices));
  }
  const box = element('input', {dir: 'auto', placeholder: schema.format === 'ogc-bbox' ? 'minX,minY,maxX,maxY' : usual});
  if (input.keywords.includes('attribute')) {
    box.setAttribute('list', 'attributes');
  }
  return box;
}

export class Form {
  /** @type {Inputs} */
  inputs;
  /** @type {Inputs} Those that the user has set here. */
  edits;

  /**
   * @param {Process} process
   * @param {Inputs} given What the form starts with. No input that has a value is folded away.
   * @param {Inputs} edits
   */
  constructor(process, given, edits) {
    this.process = process;
    this.edits = edits;
    this.inputs = Object.fromEntries(Object.keys(process.inputs).map((name) => [name, edits[name] ?? given[name] ?? []]));
    /** @type {Map<string, HTMLElement>} */
    const groups = new Map();
    byId('about').textContent = process.title;
    byId('common-inputs').replaceChildren(element('datalist', {id: 'attributes'}, ...options(found.data?.attributes ?? [])));
    for (const [name, input] of Object.entries(process.inputs)) {
      const made = isFile(input.schema) ? this.#fileField(name, input) : this.#textField(name, input);
      if (input.keywords.includes('common') || this.inputs[name].length) {
        byId('common-inputs').append(made);
      } else {
        const heading = input.metadata?.find(({role}) => role === 'heading')?.title ?? 'Other';
        const group = groups.get(heading) ?? element('fieldset', {}, element('legend', {}, heading));
        groups.set(heading, group);
        group.append(made);
      }
    }
    byId('more-inputs').replaceChildren(...groups.values());
    byId('more').hidden = !groups.size;
    const formats = Object.values(process.outputs).find(({schema}) => schema.oneOf)?.schema.oneOf ?? [];
    selectOf('format').replaceChildren(...options(formats.map((format) => format.contentMediaType ?? '')));
    selectOf('format').closest('label')?.toggleAttribute('hidden', !formats.length);
    byId('full-population').replaceChildren();
    this.#askForPopulation();
  }

  /**
   * @param {string} name
   * @param {InputDescription} input
   */
  #textField(name, input) {
    const box = control(input);
    Object.assign(box, {name, required: input.minOccurs > 0, value: this.inputs[name].join('\n')});
    box.oninput = box.onchange = () => {
      this.edits[name] = this.inputs[name] = box.value.split('\n').map((line) => line.trim()).filter(Boolean);
      this.#askForPopulation();
    };
    return field(name, box, input.description);
  }

  /**
   * @param {string} name
   * @param {InputDescription} input
   * @returns {HTMLElement}
   */
  #fileField(name, input) {
    const about = {name, label: name, hint: input.description, required: input.minOccurs > 0};
    const made = fileField(about, /** @type {Link[]} */ (this.inputs[name]), async (files) => {
      if (name === 'data' && files.length) {
        await take(files);
        return;
      }
      const isLayer = input.keywords.includes('layer') && !repeats(input);
      const sent = files.length && isLayer ? [await sendLayer(files)] : await Promise.all(files.map(send));
      this.edits[name] = this.inputs[name] = repeats(input) && sent.length ? [...this.inputs[name], ...sent] : sent;
      made.replaceWith(this.#fileField(name, input));
    });
    return made;
  }

  /** Counts in areas meet the question of a population here too. */
  #askForPopulation() {
    const {response = [], formula = [], exposure, trials = []} = this.inputs;
    const [left, right = ''] = String(formula[0] ?? response[0] ?? '').split('~');
    const name = left.trim().replaceAll('`', '').toLowerCase();
    const column = found.data?.columns.find((each) => each.name.toLowerCase() === name);
    const bare = exposure?.length === 0 && !trials.length && !right.includes('offset(');
    const place = byId('full-population');
    if (!(bare && found.data?.geometry !== 'points' && column && mayBeCounts(column))) {
      place.replaceChildren();
    } else if (!place.hasChildNodes()) {
      place.append(populationQuestion(column.name, {}, element('p', {}, 'If so, give exposure or trials, or an offset in the formula.')));
    }
  }
}
