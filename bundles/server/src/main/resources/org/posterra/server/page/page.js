// Joins the three steps.
/** @import {Inputs} from './types.js' */
import * as api from './api.js';
import {dataEvents, dataInputs, found, read, setUpData} from './data.js';
import {byId, inputOf, selectOf} from './dom.js';
import {limitUploads} from './files.js';
import {Form} from './form.js';
import {guideInputs, guideProcess, isAnswered, renderGuide, setUpGuide} from './guide.js';
import {setBaseMap} from './map.js';
import {report, reporting} from './notices.js';
import {closeResult, currentModel, openResult, setUpResult, start} from './result.js';
import {session} from './session.js';
import {setUpView, showColumn} from './view.js';

/** @type {Form | undefined} */
let form;
let wantsFullForm = false;

/** @returns {Inputs} */
function inputsSoFar() {
  try {
    return isAnswered() ? guideInputs() : dataInputs();
  } catch {
    // Answers that make no model are no reason to withhold the full form.
    return dataInputs();
  }
}

async function renderQuestion() {
  byId('switch-form').textContent = wantsFullForm ? 'Back to the guide' : 'Full form';
  byId('needs-data').hidden = wantsFullForm || Boolean(found.data);
  byId('guide').hidden = wantsFullForm || !found.data;
  renderGuide();
  if (wantsFullForm) {
    const process = await api.describe(selectOf('process').value);
    if (process.id === selectOf('process').value) {
      const given = {...inputsSoFar(), ...(process.inputs.model?.minOccurs && {model: currentModel()})};
      form = new Form(process, given, form?.process.id === process.id ? form.edits : {});
      byId('full').dataset.process = process.id;
    }
  }
  byId('full').hidden = !wantsFullForm;
}

/** The job's id is in the address, so a reload or a link finds it again. */
const openAddress = () => /^#[0-9a-f]+$/.test(location.hash) && openResult(location.hash.slice(1));

async function begin() {
  const settings = await api.json('page/settings');
  const [{processes}, inspection] = await Promise.all([api.json('processes?limit=1000'), api.describe('page:Attributes')]);
  setBaseMap(settings.baseMap, settings.baseMapCredit);
  limitUploads(settings.mostBytes);
  selectOf('process').replaceChildren(...processes.map((/** @type {{id: string}} */ {id}) =>
    new Option(id.split(':')[1], id, false, id === 'posterra:Surface')));
  setUpData(inspection);
  byId('sign-in').hidden = true;
  byId('data-step').hidden = byId('question-step').hidden = false;
  // The worker that reads files takes a few seconds to start, which it can do while the user looks for one.
  const ready = session.source ? read() : api.inspect('x,y\n500000,0', {crs: 'EPSG:32632'}).catch(() => undefined);
  await Promise.all([ready, openAddress()]);
}

setUpView();
setUpGuide();
setUpResult();
dataEvents.addEventListener('moved', () => {
  form = undefined;
  closeResult();
});
dataEvents.addEventListener('changed', () => {
  if (byId('results').hidden) {
    showColumn(session.source?.answers.response ?? '');
  }
  renderQuestion().catch(report);
});
byId('close-error').onclick = reporting(() => undefined);
byId('sign-in').onsubmit = reporting(() => {
  api.setToken(inputOf('token').value);
  return begin();
});
byId('switch-form').onclick = reporting(() => {
  wantsFullForm = !wantsFullForm;
  form = undefined;
  return renderQuestion();
});
selectOf('process').onchange = reporting(renderQuestion);
byId('guide').onsubmit = reporting(() => byId('placing', HTMLFormElement).reportValidity() && start(guideProcess(), guideInputs()));
byId('full').onsubmit = reporting(() => form && start(form.process.id, form.inputs, selectOf('format').value || undefined));
window.onhashchange = reporting(openAddress);
reporting(begin)();
