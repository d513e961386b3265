// The files of a run, singly and in one zip, and how to make them again.
/** @import {Done} from './types.js' */
import * as api from './api.js';
import {byId, element} from './dom.js';
import {reporting, withProgress} from './notices.js';

const SAVING_MILLIS = 60_000;

/**
 * A plain link cannot carry the token.
 * @param {Blob} content
 * @param {string} name
 */
function save(content, name) {
  const href = URL.createObjectURL(content);
  element('a', {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVING_MILLIS);
}

/**
 * @param {Done} main
 * @param {Record<string, Done | undefined>} followUps Each has a folder of its name.
 */
export function renderDownloads(main, followUps) {
  const jobs = Object.entries(followUps).flatMap(([name, job]) => job ? [{job, folder: `${name}/`}] : []);
  const all = [{job: main, folder: ''}, ...jobs];
  const files = all.flatMap(({job, folder}) => job.files.map(({href, title}) => ({href, title: folder + title})));
  const commands = all.map(({job, folder}) =>
    job.command.replace(/ --out out$/, ` --out out${folder && `/${folder.slice(0, -1)}`}`)
        .replace(/(?<= --model (?:'[^'=]*=)?)(placeless\/)?model\.posterra/g, folder ? 'out/$&' : '$&'));
  byId('again').hidden = !main.command;
  byId('command').textContent = commands.join('\n\n');
  byId('wps').textContent = main.wps;
  byId('downloads').replaceChildren(...files.map((file) => {
    const download = file.title.replace('/', '-');
    const link = element('a', {href: api.pathOf(file), download}, file.title);
    link.onclick = (event) => {
      if (api.hasToken()) {
        event.preventDefault();
        reporting(async () => save(await (await api.request(api.pathOf(file))).blob(), download))();
      }
    };
    return element('li', {}, link);
  }));
  const texts = {
    'commands.sh': `${commands.join('\n')}\n`,
    'warnings.txt': all.flatMap(({job, folder}) => job.warnings.map((warning) => `${folder.replace('/', ': ')}${warning}\n`)).join(''),
    ...Object.fromEntries(all.filter(({job}) => job.wps).map(({job, folder}) => [`${folder}request.xml`, job.wps])),
  };
  byId('download-all').onclick = reporting(async () => save(await withProgress('Zipping', () => api.zip(files, texts)), 'posterra.zip'));
}
