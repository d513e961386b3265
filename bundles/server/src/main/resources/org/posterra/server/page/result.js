// Step 3: a run, and what the user has had follow from it.
/** @import {Done, Inputs, Job, Run} from './types.js' */
import * as api from './api.js';
import {byId, element, inputOf, isolated, rounded} from './dom.js';
import {renderDownloads} from './downloads.js';
import {sendLayer} from './files.js';
import * as next from './follow-ups.js';
import {follow} from './jobs.js';
import {report, reporting} from './notices.js';
import {remember, session} from './session.js';
import {renderSummary} from './summary.js';
import {shownName, showResults} from './view.js';

/** @type {Record<string, string>} */
const TASKS = {
  threshold: 'Changing the threshold',
  hotspots: 'Outlining the hotspots',
  predictions: 'Predicting',
  validation: 'Cross-validating',
  placeless: 'Fitting the same without places',
  comparison: 'Comparing the two',
};

/** @type {Result | undefined} */
let current;
/** @type {Run | undefined} */
let opening;

class Result {
  /** @type {Record<string, Done | undefined>} */
  followUps = {};

  /**
   * @param {Run} run
   * @param {Done} main
   */
  constructor(run, main) {
    this.run = run;
    this.main = main;
  }

  /** @param {string} [layer] */
  render(layer) {
    if (this === current) {
      renderSummary(this.main, this.followUps);
      renderDownloads(this.main, this.followUps);
      showResults(next.layersOf(this.main, this.followUps), layer);
    }
  }

  /** The threshold of the map, as its box shows it. */
  level() {
    return this.followUps.threshold?.inputs.threshold[0] ?? this.main.inputs.threshold?.[0] ?? rounded(this.main.summary.threshold, 4);
  }

  /**
   * Its id is remembered at once, so a reload finds it again.
   * @param {string} name
   * @param {Promise<Job>} [submitted] By default, the job that was submitted before.
   */
  async attach(name, submitted) {
    const id = (await submitted)?.jobID ?? this.run.followUps[name];
    this.run.followUps[name] = id;
    remember();
    const isLatest = () => this.run.followUps[name] === id;
    const done = await follow(id, TASKS[name]).catch((error) => {
      if (isLatest()) {
        this.detach(name);
      }
      throw error;
    });
    if (isLatest()) {
      this.followUps[name] = done;
    }
    return done;
  }

  /** @param {string[]} names */
  detach(...names) {
    for (const name of names) {
      delete this.run.followUps[name];
      delete this.followUps[name];
    }
    remember();
  }

  /** Brings the map to the threshold in the box, and gives that as an input. */
  async settleThreshold(force = false) {
    const level = inputOf('threshold').value;
    if (level && (force || Number(level) !== Number(this.level()))) {
      this.detach('hotspots', 'predictions');
      await this.attach('threshold', next.exceedance(this.main, level)).finally(() => this.render(shownName()));
    }
    return (this.followUps.threshold ?? this.main).inputs.threshold ?? [];
  }

  async resume() {
    for (const name of Object.keys(this.run.followUps)) {
      await this.attach(name).catch(report);
      if (name === 'threshold' && this === current) {
        inputOf('threshold').value = String(this.level());
      }
      this.render(shownName());
    }
    if (next.needsComparison(this.main) && !this.followUps.comparison) {
      const other = this.followUps.placeless ?? await this.attach('placeless', next.placeless(this.main));
      await this.attach('comparison', next.comparison(this.main, other));
      this.render(shownName());
    }
  }
}

function listRuns() {
  byId('history').hidden = !session.runs.length;
  byId('runs').replaceChildren(...session.runs.map(({id, label}) => element('li', {}, element('a', {href: `#${id}`}, label))));
}

/** Takes the result off the page. Its job goes on, and stays in the list of runs. */
export function closeResult(address = location.pathname + location.search) {
  current = opening = undefined;
  history.replaceState(null, '', address);
  byId('results').hidden = byId('report').hidden = true;
  showResults([]);
}

/** @param {string} id */
export async function openResult(id) {
  closeResult(`#${id}`);
  const run = session.runs.find((each) => each.id === id) ?? {id, label: `Job ${id.slice(0, 8)}`, followUps: {}};
  if (!session.runs.includes(run)) {
    session.runs.push(run);
  }
  listRuns();
  opening = run;
  const main = await follow(id, run.label);
  const page = main.files.find(({title}) => title === 'report.html');
  const html = page ? await (await api.request(api.pathOf(page))).text() : '';
  if (opening !== run) {
    return;
  }
  const result = current = new Result(run, main);
  Object.assign(byId('report'), {srcdoc: html, hidden: !html});
  byId('results').hidden = false;
  byId('follow-ups').hidden = !(next.modelOf(main).length && main.summary.family && main.inputs.data?.length);
  byId('validate').hidden = !main.summary.criteria?.looRmse;
  byId('targets-form', HTMLFormElement).reset();
  inputOf('threshold').value = String(result.level());
  result.render();
  byId('results-title').focus({preventScroll: true});
  byId('results').scrollIntoView();
  byId(html && !main.layers.length ? 'report' : 'view').scrollIntoView();
  await result.resume();
}

/**
 * @param {string} process
 * @param {Inputs} inputs
 * @param {string} [layerFormat]
 */
export async function start(process, inputs, layerFormat) {
  const {jobID: id} = await api.submit(process, inputs, {layerFormat});
  const subject = ['response', 'formula', 'attribute'].flatMap((name) => inputs[name] ?? [])[0];
  const file = inputs.data?.[0];
  const words = [process.split(':')[1], subject && `of ${isolated(String(subject))}`, typeof file === 'object' && `in ${isolated(file.title)}`];
  session.runs.push({id, label: words.filter(Boolean).join(' '), followUps: {}});
  remember();
  await openResult(id);
}

/** The model of the result that is shown, for a process that takes one. */
export const currentModel = () => current ? next.modelOf(current.main) : [];

export function setUpResult() {
  /** @param {(result: Result) => Promise<string>} work Gives the layer to show afterwards. */
  const action = (work) => reporting(async () => {
    const result = current;
    result?.render(await work(result));
  });
  byId('threshold-form').onsubmit = action(async (result) => {
    await result.settleThreshold(true);
    return result.followUps.threshold?.processID === 'posterra:PredictSurface' ? 'exceedance' : 'areas_exceedance';
  });
  byId('hotspots-form').onsubmit = action(async (result) => {
    const probability = Number((inputOf('probability').valueAsNumber / 100).toPrecision(6));
    await result.attach('hotspots', next.hotspots(result.main, await result.settleThreshold(), probability, inputOf('joint').checked));
    return shownName() === 'data' ? '' : shownName();
  });
  byId('targets-form').onsubmit = action(async (result) => {
    const targets = await sendLayer([...inputOf('targets').files ?? []]);
    await result.attach('predictions', next.predictions(result.main, await result.settleThreshold(), targets, inputOf('targets-crs').value.trim()));
    return 'predictions';
  });
  byId('validate').onclick = action(async (result) => {
    await result.attach('validation', next.validation(result.main));
    return shownName();
  });
  listRuns();
}
