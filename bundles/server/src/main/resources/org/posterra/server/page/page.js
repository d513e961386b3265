// From the form to a job, and from the job to its results.
import * as api from './api.js';
import {byId, element} from './dom.js';
import {Form} from './form.js';
import {draw} from './map.js';

const POLL_MILLIS = 400;
const COLUMNS = ['mean', 'sd', 'q025', 'q975'];
let form;

/** An event handler whose failure is shown on the page. */
const reporting = (work) => async (event) => {
  byId('error').hidden = true;
  try {
    await work(event);
  } catch (error) {
    byId('sign-in').hidden = error.status !== 401;
    if (error.status !== 401 || api.hasToken()) {
      Object.assign(byId('error'), {textContent: error.message, hidden: false}).scrollIntoView({block: 'nearest'});
    }
  }
};

async function start() {
  const {processes} = await api.json('processes?limit=1000');
  byId('sign-in').hidden = true;
  byId('process').replaceChildren(...processes.map((process) => new Option(process.id.split(':')[1], process.id)));
  await chooseProcess();
  byId('order').hidden = false;
  // The job's id is in the address, so a reload finds it again.
  if (/^#[0-9a-f]+$/.test(location.hash)) {
    await follow(() => api.json(`jobs/${location.hash.slice(1)}`));
  }
}

async function chooseProcess() {
  form = new Form(await api.json(`processes/${byId('process').value}`), form);
  await form.inspect();
}

async function follow(submit) {
  byId('run').disabled = true;
  byId('results').hidden = true;
  byId('running').hidden = false;
  byId('cancel').hidden = true;
  byId('progress').value = 0;
  byId('task').textContent = 'Sending';
  draw({layers: []});
  try {
    let job = await submit();
    const address = `jobs/${job.jobID}`;
    history.replaceState(null, '', `#${job.jobID}`);
    Object.assign(byId('cancel'), {hidden: false, onclick: reporting(() => api.json(address, {method: 'DELETE'}))});
    while (!job.finished) {
      byId('progress').value = job.progress;
      byId('task').textContent = `${job.message} (${job.progress}%)`;
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLIS));
      job = await api.json(address);
    }
    if (job.status !== 'successful') {
      throw new Error(job.message);
    }
    await show(job, address);
  } finally {
    byId('run').disabled = false;
    byId('running').hidden = true;
  }
}

async function show(job, address) {
  const files = job.links.filter((link) => link.title).map((link) => link.href.split('/').pop());
  byId('downloads').replaceChildren(...files.map((file) => element('li', {}, download(`${address}/results/${file}`, file))));
  byId('warnings').replaceChildren(...job.warnings.map((warning) => element('li', {}, warning)));
  const {parameters = []} = files.includes('summary.json') ? await api.json(`${address}/results/summary.json`) : {};
  const row = (tag, cells) => element('tr', {}, ...cells.map((cell) => element(tag, {}, cell)));
  const rounded = (value) => typeof value === 'number' ? String(Number(value.toPrecision(3))) : '';
  byId('parameters').hidden = !parameters.length;
  byId('parameters').replaceChildren(row('th', ['parameter', ...COLUMNS]), ...parameters.map((parameter) =>
    row('td', [parameter.name, ...COLUMNS.map((column) => rounded(parameter[column]))])));
  draw(await api.json(`${address}/preview`));
  byId('results').hidden = false;
}

/** A plain link cannot carry the token. */
function download(href, file) {
  const withToken = reporting(async (event) => {
    event.preventDefault();
    const saved = URL.createObjectURL(await (await api.request(href)).blob());
    element('a', {href: saved, download: file}).click();
    URL.revokeObjectURL(saved);
  });
  return element('a', {href, download: file, onclick: api.hasToken() ? withToken : null}, file);
}

byId('sign-in').onsubmit = reporting((event) => {
  event.preventDefault();
  api.setToken(byId('token').value);
  return start();
});
byId('process').onchange = reporting(chooseProcess);
byId('order').onchange = (event) => form.affectsAttributes(event.target) && reporting(() => form.inspect())();
byId('order').onsubmit = reporting((event) => {
  event.preventDefault();
  return follow(async () => api.execute(form.process.id, await form.request(), {Prefer: 'respond-async'}));
});
document.ondragover = (event) => event.preventDefault();
document.ondrop = reporting(async (event) => {
  // A file input takes what is dropped on it.
  if (event.target.type !== 'file' && event.dataTransfer.files.length) {
    event.preventDefault();
    form.drop(event.dataTransfer.files);
    await form.inspect();
  }
});
reporting(start)();
