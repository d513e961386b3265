// The server's routes. Addresses are relative, so the page also works behind a proxy.
/** @import {Inputs, Job, LayerSummary, Link, Process} from './types.js' */

let token = sessionStorage.getItem('token');

export const hasToken = () => Boolean(token);

/** @param {string} text */
export function setToken(text) {
  token = text.trim();
  sessionStorage.setItem('token', token);
}

/** The server's reason for saying no. The status is 0 if it did not answer. */
export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} url
 * @param {RequestInit} options
 */
export async function request(url, options = {}) {
  const headers = {...options.headers, ...(token && {Authorization: `Bearer ${token}`})};
  const response = await fetch(url, {...options, headers}).catch(() => {
    throw new Refusal('The server does not answer. Check that it is running, and reload this page.', 0);
  });
  if (!response.ok) {
    const problem = await response.json().catch(() => ({detail: `The server answered ${response.status}.`}));
    throw new Refusal(problem.detail, response.status);
  }
  return response;
}

/**
 * @param {string} url
 * @param {RequestInit} [options]
 */
export const json = async (url, options) => (await request(url, options)).json();

/**
 * @param {string} url
 * @param {object} body
 */
const post = (url, body, headers = {}) =>
  request(url, {method: 'POST', headers: {'Content-Type': 'application/json', ...headers}, body: JSON.stringify(body)});

/**
 * The address of a file, relative to the page.
 * @param {Link} link
 */
export const pathOf = (link) => link.href.slice(link.href.lastIndexOf('jobs/'));

/** @param {string} id */
export const dismiss = (id) => request(`jobs/${id}`, {method: 'DELETE'});

/**
 * @param {string} process
 * @returns {Promise<Process>}
 */
export const describe = (process) => json(`processes/${process}`);

/**
 * Starts a job that keeps its outputs, all by default, and a picture of them.
 * @param {string} process
 * @param {Inputs} inputs Those that the process lacks are left out, so one run's can be handed to the next.
 * @param {{outputs?: string[], layerFormat?: string}} wishes
 * @returns {Promise<Job>}
 */
export async function submit(process, inputs, {outputs, layerFormat = 'application/geopackage+sqlite3'} = {}) {
  const description = await describe(process);
  const wanted = Object.entries(description.outputs).filter(([name]) => outputs?.includes(name) ?? true).map(([name, {schema}]) =>
    [name, {transmissionMode: 'reference', ...(schema.oneOf && {format: {mediaType: layerFormat}})}]);
  const body = {
    inputs: Object.fromEntries(Object.entries(inputs).filter(([name]) => name in description.inputs)),
    outputs: Object.fromEntries(wanted),
    response: 'document',
    preview: true,
  };
  return (await post(`processes/${process}/execution`, body, {Prefer: 'respond-async'})).json();
}

/**
 * What a layer holds. The server answers this even while its workers are busy.
 * @param {Link | string} data
 * @param {Record<string, string>} settings
 * @returns {Promise<LayerSummary>}
 */
export async function inspect(data, settings) {
  const response = await post('processes/page:Attributes/execution', {inputs: {...settings, data}});
  const summary = await response.json();
  const id = response.headers.get('Link')?.match(/jobs\/(\w+)>/)?.[1] ?? '';
  const {warnings} = await json(`jobs/${id}`);
  await dismiss(id);
  return {...summary, warnings};
}

/**
 * @param {Blob} content
 * @returns {Promise<{jobID: string, href: string}>}
 */
export const keep = (content) => json('page/files', {method: 'POST', body: content});

/**
 * @param {Link[]} links
 * @param {Record<string, string>} texts
 */
export const zip = async (links, texts = {}) =>
  (await post('page/zip', {files: Object.fromEntries(links.map((link) => [link.title, link.href])), texts})).blob();
