// Draws a job's preview. There is no base map: nothing is loaded from any other server.
import {byId, element} from './dom.js';

const projection = new ol.proj.Projection({code: 'preview', units: 'm', getPointResolution: (resolution) => resolution});
const scaleLine = new ol.control.ScaleLine();
const map = new ol.Map({target: 'map', view: new ol.View({projection})});

function rasterLayer(layer) {
  const source = new ol.source.ImageStatic({url: layer.image, imageExtent: layer.extent, projection, interpolate: false});
  return new ol.layer.Image({source, extent: layer.extent});
}

function vectorLayer(layer) {
  const wkt = new ol.format.WKT();
  const features = layer.shapes.map((shape) => {
    const geometry = wkt.readGeometry(shape.wkt);
    const line = geometry.getType().endsWith('LineString') && shape.colour;
    return new ol.Feature({geometry, fill: shape.colour || '#00000000', stroke: line || '#39434b', width: line ? 2 : 0.6});
  });
  return new ol.layer.Vector({
    source: new ol.source.Vector({features}),
    zIndex: 1,
    style: {
      'fill-color': ['get', 'fill'],
      'stroke-color': ['get', 'stroke'],
      'stroke-width': ['get', 'width'],
      'circle-radius': 3,
      'circle-fill-color': ['get', 'fill'],
      'circle-stroke-color': '#39434b',
      'circle-stroke-width': 0.6,
    },
  });
}

function legend(layer) {
  const figure = element('figure', {}, element('figcaption', {}, element('b', {}, layer.name), ` ${layer.title}`));
  if (layer.legend.length) {
    const ramp = element('div', {className: 'ramp'});
    ramp.style.background = `linear-gradient(to right, ${layer.legend.map((stop) => stop.colour)})`;
    const step = Math.ceil(layer.legend.length / 5);
    const ticks = layer.legend.map((stop, k) => element('span', {}, k % step ? '' : stop.label));
    figure.append(ramp, element('div', {className: 'ticks'}, ...ticks));
  }
  if (layer.notDrawn) {
    figure.append(element('small', {}, `${layer.notDrawn} features are not drawn here. The download has them all.`));
  }
  return figure;
}

/** Shows one raster and one layer of features at a time. */
export function draw(preview) {
  const layers = preview.layers.map((layer) => ({...layer, drawn: layer.image ? rasterLayer(layer) : vectorLayer(layer)}));
  const lists = [byId('raster'), byId('vector')];
  const refresh = () => {
    const shown = layers.filter((layer) => lists.some((list) => list.value === layer.name));
    map.setLayers(shown.map((layer) => layer.drawn));
    byId('legend').replaceChildren(...shown.map(legend));
  };
  lists.forEach((list, k) => {
    const own = layers.filter((layer) => Boolean(layer.image) === (k === 0));
    list.replaceChildren(...own.map((layer) => new Option(layer.name)), new Option('none', ''));
    list.parentElement.hidden = !own.length;
    list.onchange = refresh;
  });
  refresh();
  byId('key').hidden = !layers.length;
  byId('hint').hidden = layers.length > 0;
  scaleLine.setMap(preview.metres ? map : null);
  const extent = layers.reduce((all, layer) => ol.extent.extend(all, layer.extent ?? layer.drawn.getSource().getExtent()),
      ol.extent.createEmpty());
  if (!ol.extent.isEmpty(extent)) {
    const resolution = Math.max(ol.extent.getWidth(extent), ol.extent.getHeight(extent)) / 100 || 1;
    map.setView(new ol.View({projection, maxResolution: resolution, minResolution: resolution / 1e5}));
    map.getView().fit(extent, {padding: [30, 30, 30, 30]});
  }
}
