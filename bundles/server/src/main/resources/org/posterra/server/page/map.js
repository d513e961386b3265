// Draws one coloured layer, the outlines of others, and any base map.
/** @import {Cell, Features, Layer, Raster, Stop} from './types.js' */
import {byId, element} from './dom.js';

const MERCATOR = 'mercator';
const INK = '#26303a';
const NO_VALUE = '#b8bec4';
const PLAIN = new ol.proj.Projection({code: 'plain', units: 'pixels'});
const wkt = new ol.format.WKT();
const scaleLine = new ol.control.ScaleLine();
const marker = new ol.Feature();
const markerLayer = new ol.layer.Vector({
  source: new ol.source.Vector({features: [marker], wrapX: false}),
  style: {'circle-radius': 7, 'circle-stroke-color': '#0a58ca', 'circle-stroke-width': 3},
});
const map = new ol.Map({target: 'map', controls: ol.control.defaults.defaults({rotate: false, attributionOptions: {collapsible: false}})});
/** @type {WeakMap<string[], import('ol/source/Vector.js').default>} */
const sources = new WeakMap();
/** @type {import('ol/layer/Base.js').default[]} */
let background = [];
/** @type {import('ol/layer/Base.js').default | undefined} */
let coloured;
let plane = '';

/** @param {Layer} layer */
export const hasShapes = (layer) => 'image' in layer || layer.shapes.some(Boolean);

/**
 * @param {string} url
 * @param {string} credit
 */
export function setBaseMap(url, credit) {
  // OpenLayers takes an attribution as markup.
  const attributions = element('span', {}, credit).innerHTML;
  background = url ? [new ol.layer.Tile({source: new ol.source.XYZ({url, attributions})})] : [];
}

/**
 * @param {Stop[]} legend
 * @param {Cell | undefined} value
 */
function colourOf(legend, value) {
  if (typeof value !== 'number' || !legend.length) {
    return NO_VALUE;
  }
  const last = legend.length - 1;
  const position = Math.max(0, Math.min(last, last * (value - legend[0].value) / (legend[last].value - legend[0].value)));
  const below = Math.min(last - 1, Math.floor(position));
  const [from, to] = [legend[below], legend[below + 1]].map(({colour}) => ol.color.asArray(colour));
  return `rgb(${[0, 1, 2].map((k) => Math.round(from[k] + (position - below) * (to[k] - from[k])))})`;
}

/** @param {Features} layer */
function sourceOf({shapes}) {
  const source = sources.get(shapes) ?? new ol.source.Vector({
    wrapX: false,
    features: shapes.flatMap((shape, row) => shape ? [new ol.Feature({geometry: wkt.readGeometry(shape), row})] : []),
  });
  sources.set(shapes, source);
  return source;
}

/** @param {Features} layer */
function featureLayer(layer) {
  const source = sourceOf(layer);
  const column = layer.attributes.indexOf(layer.colouredBy);
  source.forEachFeature((feature) => {
    const fill = colourOf(layer.legend, layer.rows[feature.get('row')][column]);
    const line = column >= 0 && feature.getGeometry()?.getType().endsWith('LineString');
    feature.setProperties({fill, stroke: line ? fill : INK, width: line ? 2 : 0.6}, true);
  });
  const crowded = layer.shapes.length > 5000;
  return new ol.layer.Vector({source, style: {
    'fill-color': ['get', 'fill'],
    'stroke-color': ['get', 'stroke'],
    'stroke-width': ['get', 'width'],
    'circle-radius': crowded ? 2 : 5,
    'circle-fill-color': ['get', 'fill'],
    ...(!crowded && {'circle-stroke-color': INK, 'circle-stroke-width': 0.6}),
  }});
}

/** @param {Features} layer */
const outlineLayer = (layer) => new ol.layer.Vector({source: sourceOf(layer), style: layer.name === 'hotspots'
  ? [{'stroke-color': '#fff', 'stroke-width': 4.5}, {'stroke-color': '#000', 'stroke-width': 2}]
  : {'stroke-color': INK, 'stroke-width': 0.6, 'circle-radius': 1.6, 'circle-fill-color': INK}});

/** @param {Raster} layer */
const rasterLayer = (layer) =>
  new ol.layer.Image({source: new ol.source.ImageStatic({url: layer.image, imageExtent: layer.extent, interpolate: false})});

/**
 * @param {Layer} layer
 * @param {Features[]} outlines
 * @param {boolean} refit Whether to bring the whole layer into view even if some of it is.
 */
export function draw(layer, outlines, refit) {
  const onEarth = layer.plane === MERCATOR;
  const extent = 'image' in layer ? layer.extent : sourceOf(layer).getExtent();
  coloured = 'image' in layer ? rasterLayer(layer) : featureLayer(layer);
  coloured.setOpacity(onEarth && background.length ? 0.85 : 1);
  marker.setGeometry(undefined);
  map.setLayers([...onEarth ? background : [], coloured, ...outlines.map(outlineLayer), markerLayer]);
  scaleLine.setMap(onEarth ? map : null);
  map.updateSize();
  if (refit || plane !== layer.plane || !ol.extent.intersects(extent, map.getView().calculateExtent())) {
    plane = layer.plane;
    const span = Math.max(ol.extent.getWidth(extent), ol.extent.getHeight(extent)) || 1000;
    map.setView(new ol.View({
      projection: onEarth ? 'EPSG:3857' : PLAIN, multiWorld: true, enableRotation: false,
      maxResolution: onEarth ? Math.max(span / 10, 1e5) : span / 10, minResolution: span / 1e7,
    }));
    map.getView().fit(extent, {padding: [24, 24, 24, 24], minResolution: span / 5000});
  }
}

/**
 * Calls back on a click, or on Enter for the centre, with the place, its name, and the row of any coloured feature there.
 * @param {(place: number[], where: string, row: number | undefined) => unknown} listener
 */
export function onPick(listener) {
  /** @param {number[]} place */
  const pick = (place) => {
    const row = map.forEachFeatureAtPixel(map.getPixelFromCoordinate(place), (feature) => [feature.get('row')],
        {layerFilter: (layer) => layer === coloured, hitTolerance: 4})?.[0];
    const [longitude, latitude] = ol.proj.toLonLat(place);
    marker.setGeometry(new ol.geom.Point(place));
    listener(place, plane === MERCATOR
      ? `longitude ${longitude.toFixed(5)}, latitude ${latitude.toFixed(5)}`
      : `x ${Number(place[0].toPrecision(7))}, y ${Number(place[1].toPrecision(7))}`, row);
  };
  map.on('click', (event) => pick(event.coordinate));
  byId('map').onkeydown = (event) => {
    if (event.key === 'Enter' && event.target === byId('map')) {
      pick(map.getView().getCenter() ?? [0, 0]);
    }
  };
}
