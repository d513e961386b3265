// From the files that a user hands over to files on the server.
/** @import {Link} from './types.js' */
import * as api from './api.js';
import {button, element, field, isolated} from './dom.js';
import {reporting, withProgress} from './notices.js';

const SHAPEFILE_PART = /\.(shp|shx|dbf|prj|cpg)$/i;
const RASTER = /\.(tiff?|asc)$/i;
const IGNORED = /\.(sbn|sbx|qix|qmd|qml|sld|ovr|shp\.xml)$/i;
const PLACES_A_RASTER = /\.(prj|tfw|tifw|wld|aux\.xml)$/i;

let mostBytes = Infinity;

/** @param {number} bytes */
export function limitUploads(bytes) {
  mostBytes = bytes;
}

/** @param {string} name */
export const stem = (name) => name.replace(/\.[^.]*$/, '');

/**
 * @param {Blob} content
 * @param {string} title
 */
async function upload(content, title) {
  if (content.size > mostBytes) {
    throw new Error(`${title} passes this server's limit of ${mostBytes / 2 ** 20} MiB. Zip it, or use the command line.`);
  }
  return {title, ...await withProgress(`Sending ${title}`, () => api.keep(content))};
}

/**
 * @param {File} file
 * @returns {Promise<Link>}
 */
export const send = async (file) => ({title: file.name, href: (await upload(file, file.name)).href});

/**
 * The server takes a Shapefile as one zip.
 * @param {File[]} parts
 */
async function sendShapefile(parts) {
  const name = stem(parts[0].name);
  const lacking = ['.shp', '.dbf'].filter((ending) => !parts.some((part) => part.name.toLowerCase().endsWith(ending)));
  if (lacking.length) {
    throw new Error(`A Shapefile is several files, and ${name}${lacking[0]} is not among these. Drop all its parts together.`);
  }
  const kept = await Promise.all(parts.map((part) => upload(part, part.name.replace(/^\W/u, '0$&'))));
  const zipped = await api.zip(kept).finally(() => Promise.all(kept.map((part) => api.dismiss(part.jobID))));
  return send(new File([zipped], `${name}.shp`));
}

/**
 * Sends at most one layer, and any rasters.
 * @param {File[]} files
 * @returns {Promise<{layer?: Link, rasters: Link[]}>}
 */
export async function sendAll(files) {
  const rasters = files.filter((file) => RASTER.test(file.name));
  const rest = files.filter((file) => !RASTER.test(file.name) && !IGNORED.test(file.name));
  // Without it the raster would be taken to be in the data's CRS, and could land in the wrong place unseen.
  const sidecar = rest.find(({name}) => PLACES_A_RASTER.test(name) && rasters.some((raster) => name.startsWith(`${stem(raster.name)}.`)));
  if (sidecar) {
    throw new Error(`The server reads a raster without ${sidecar.name}. Drop a GeoTIFF that holds its own position and CRS, by itself.`);
  }
  const layers = new Set(rest.map(({name}) => SHAPEFILE_PART.test(name) ? `${stem(name)}.shp` : name));
  if (layers.size > 1) {
    throw new Error(`These are several layers: ${[...layers].join(', ')}. Give one at a time.`);
  }
  const layer = rest.length ? await (SHAPEFILE_PART.test(rest[0].name) ? sendShapefile(rest) : send(rest[0])) : undefined;
  return {layer, rasters: await Promise.all(rasters.map(send))};
}

/**
 * @param {File[]} files
 * @returns {Promise<Link>}
 */
export async function sendLayer(files) {
  const {layer, rasters} = await sendAll(files);
  if (rasters.length !== (layer ? 0 : 1)) {
    throw new Error('Give one layer here.');
  }
  return layer ?? rasters[0];
}

/**
 * A file input that also shows what the server already holds for it.
 * @param {{name: string, label: string, hint: string, required?: boolean}} about
 * @param {Link[]} links
 * @param {(files: File[]) => unknown} choose Gets no files if the user removes them.
 */
export function fileField({name, label, hint, required = false}, links, choose) {
  const box = element('input', {type: 'file', name, multiple: true, className: links.length ? 'held' : '', required: required && !links.length});
  box.onchange = reporting(() => choose([...box.files ?? []]));
  const held = links.length ? [`${links.map((link) => isolated(link.title)).join(', ')} `, button('Remove', reporting(() => choose([])), 'link')] : [];
  return element('div', {}, field(label, box, hint), element('p', {}, ...held));
}
