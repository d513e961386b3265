// The form of a process, made from its description.
import {encode, execute} from './api.js';
import {byId, element} from './dom.js';

const isFile = (schema) => Boolean(schema.oneOf || schema.contentMediaType);
const repeats = (input) => input.maxOccurs !== 1;

function control(input) {
  const {schema} = input;
  const required = input.minOccurs > 0;
  if (isFile(schema)) {
    return element('input', {type: 'file', multiple: repeats(input), required});
  }
  const choices = schema.type === 'boolean' ? ['true', 'false'] : schema.enum;
  if (choices && !repeats(input)) {
    return element('select', {required}, new Option(schema.default ?? '', ''),
        ...choices.filter((choice) => choice !== String(schema.default)).map((choice) => new Option(choice)));
  }
  if (repeats(input)) {
    return element('textarea', {rows: 2, required, placeholder: 'One value a line'});
  }
  const placeholder = schema.format === 'ogc-bbox' ? 'minX,minY,maxX,maxY' : schema.default ?? '';
  return element('input', {type: 'text', required, placeholder});
}

export class Form {
  #fields = new Map();
  #inspections = 0;

  /** Files chosen in the `earlier` form stay chosen. */
  constructor(process, earlier) {
    this.process = process;
    byId('about').textContent = process.title;
    byId('main-inputs').replaceChildren();
    byId('more-inputs').replaceChildren();
    for (const [name, input] of Object.entries(process.inputs)) {
      const box = Object.assign(control(input), {name});
      const kept = earlier?.#fields.get(name)?.box;
      if (kept?.files?.length && isFile(input.schema)) {
        box.files = kept.files;
      }
      const label = element('label', {className: 'field'}, element('b', {}, name), box,
          element('small', {}, input.description));
      byId(input.keywords.includes('main') ? 'main-inputs' : 'more-inputs').append(label);
      this.#fields.set(name, {input, box, label});
    }
    const formats = Object.values(process.outputs).find((output) => output.schema.oneOf)?.schema.oneOf ?? [];
    byId('format').replaceChildren(...formats.map((format) => new Option(format.contentMediaType)));
    byId('format').parentElement.hidden = !formats.length;
  }

  #having(keyword) {
    return [...this.#fields.values()].filter((field) => field.input.keywords.includes(keyword));
  }

  /** The first input that takes a file gets those that are dropped on the page. */
  drop(files) {
    const field = [...this.#fields.values()].find((each) => isFile(each.input.schema));
    if (files.length > 1 && !repeats(field.input)) {
      throw new Error('Drop one file. Zip the parts of a Shapefile together.');
    }
    field.box.files = files;
  }

  /** Whether a change to this control may change the list of attributes. */
  affectsAttributes(box) {
    return [...this.#having('layer'), ...this.#having('reading')].some((field) => field.box === box);
  }

  /** Offers the attributes of the chosen layers wherever an input names one. */
  async inspect() {
    const turn = ++this.#inspections;
    const reading = await this.#values(this.#having('reading'));
    const files = this.#having('layer').flatMap((field) => [...field.box.files]);
    if (files.some((file) => /\.(shp|dbf|shx)$/i.test(file.name))) {
      throw new Error('A Shapefile is several files. Zip them together, and choose the zip.');
    }
    // The coordinate columns that were named are those of the first layer.
    const layers = await Promise.all(files.map(async (file, k) =>
      execute('page:Attributes', {inputs: {...reading, ...(k && {x: undefined, y: undefined}), data: await encode(file)}})));
    if (turn !== this.#inspections || !layers.length) {
      return;
    }
    const names = [...new Set(layers.flatMap((layer) => layer.attributes))];
    for (const field of this.#having('attribute').filter((each) => !repeats(each.input))) {
      const {name, required, value} = field.box;
      const list = element('select', {name, required}, new Option(''), ...names.map((each) => new Option(each, each)));
      list.value = names.includes(value) ? value : '';
      field.box.replaceWith(list);
      field.box = list;
    }
    if (layers[0].needsCrs && this.#fields.has('crs')) {
      byId('main-inputs').append(this.#fields.get('crs').label);
    }
  }

  async #values(fields) {
    const values = {};
    for (const {input, box} of fields) {
      const given = box.files ? await Promise.all([...box.files].map(encode))
        : box.value.split('\n').map((line) => line.trim()).filter(Boolean);
      if (given.length) {
        values[box.name] = repeats(input) ? given : given[0];
      }
    }
    return values;
  }

  /** The execute request: every output by reference, and a picture of them. */
  async request() {
    const outputs = Object.entries(this.process.outputs).map(([name, output]) =>
      [name, {transmissionMode: 'reference', ...(output.schema.oneOf && {format: {mediaType: byId('format').value}})}]);
    return {
      inputs: await this.#values(this.#fields.values()),
      outputs: Object.fromEntries(outputs),
      response: 'document',
      preview: true,
    };
  }
}
