// The page loads OpenLayers as one script, which defines this global.
declare const ol: typeof import('ol/dist/ol.js').default;
