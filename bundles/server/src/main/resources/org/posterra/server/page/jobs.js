// From a job's id to all that the page shows of it.
/** @import {Done, Job, Layer, Summary} from './types.js' */
import * as api from './api.js';
import {withProgress} from './notices.js';

const POLL_MILLIS = 400;

/**
 * @param {Job} job
 * @returns {Promise<Done>}
 */
async function collect(job) {
  const files = job.links.filter((link) => link.title).map(({href}) => ({href, title: href.slice(href.lastIndexOf('/') + 1)}));
  /** @type {(name: string) => Promise<Summary>} */
  const read = async (name) => files.some(({title}) => title === name) ? api.json(`jobs/${job.jobID}/results/${name}`) : {};
  // A job that another client made has no preview, and one from an older server none that can be drawn.
  const picture = api.json(`jobs/${job.jobID}/preview`).catch((error) => error.status === 404 ? {} : Promise.reject(error));
  const [{layers = [], inputs = {}, command = '', wps = ''}, summary, surface] =
      await Promise.all([picture, read('summary.json'), read('surface.json')]);
  const threshold = surface.threshold ?? summary.threshold ?? (inputs.threshold && Number(inputs.threshold[0]));
  return {
    ...job, files, inputs, command, wps,
    summary: {...summary, threshold},
    layers: /** @type {Layer[]} */ (layers).filter(({plane}) => plane).map((layer) =>
      ({...layer, job: job.jobID, threshold: 'image' in layer ? threshold : summary.threshold ?? threshold})),
  };
}

/**
 * Waits for a job with a progress bar, and throws its reason if it does not succeed.
 * @param {string} id
 * @param {string} label
 * @returns {Promise<Done>}
 */
export const follow = (id, label) => withProgress(label, async (update) => {
  /** @type {Job} */
  let job = await api.json(`jobs/${id}`);
  while (!job.finished) {
    update(job.progress, job.message);
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLIS));
    job = await api.json(`jobs/${id}`);
  }
  if (job.status !== 'successful') {
    throw new Error(job.message);
  }
  return collect(job);
}, () => api.dismiss(id));
