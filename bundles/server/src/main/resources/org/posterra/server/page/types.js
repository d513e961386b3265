// The shapes of what the server sends and the page keeps. Only the type checker reads this file.

/**
 * @typedef {{href: string, title: string}} Link A file that the server holds.
 * @typedef {Record<string, (string | Link)[]>} Inputs
 * @typedef {string | number | null} Cell
 * @typedef {{value: number, label: string, colour: string}} Stop
 */

/**
 * @typedef {object} Picture
 * @property {string} name
 * @property {string} title
 * @property {string} plane Pictures in planes of one name fit together.
 * @property {Stop[]} legend
 * @property {string} [label] What the list of layers calls it.
 * @property {number} [threshold] The one that its exceedance is about.
 * @property {boolean} [outlined] Whether it starts out drawn on top of the others.
 * @typedef {Picture & {image: string, extent: number[], rowStarts: number[], job: string, period?: string}} Raster
 * @typedef {Picture & {attributes: string[], shapes: string[], rows: Cell[][], colouredBy: string, notDrawn: number, periodAttribute?: string}} Features
 * @typedef {Raster | Features} Layer
 */

/**
 * @typedef {object} Column
 * @property {string} name
 * @property {boolean} numeric
 * @property {boolean} [whole]
 * @property {number} [least]
 * @property {number} [most]
 * @property {number} missing
 * @property {boolean} binned
 * @property {{label: string, upTo?: string, count: number}[]} bars
 * @property {Stop[]} legend
 */

/**
 * @typedef {object} LayerSummary
 * @property {number} features
 * @property {'points' | 'polygons' | 'none'} geometry
 * @property {boolean} needsCrs
 * @property {string} crs
 * @property {number[]} [middle]
 * @property {boolean} lonLatColumns
 * @property {string[]} coordinateColumns
 * @property {string[]} attributes
 * @property {Column[]} columns
 * @property {Features} picture
 * @property {string[]} warnings
 */

/**
 * @typedef {object} Source All that belongs to one dropped file.
 * @property {Link} data
 * @property {Record<string, string>} settings The CRS, the keys and the options for reading.
 * @property {{link: Link, classes: boolean}[]} covariates
 * @property {Link} [areas]
 * @property {Link} [boundary]
 * @property {Record<string, string>} answers
 */

/**
 * @typedef {object} Job
 * @property {string} jobID
 * @property {string} processID
 * @property {string} status
 * @property {string} message
 * @property {number} progress
 * @property {string} [finished]
 * @property {string[]} warnings
 * @property {{href: string, title?: string}[]} links
 * @typedef {Job & {layers: Layer[], inputs: Inputs, command: string, wps: string, files: Link[], summary: Summary}} Done
 * @typedef {{id: string, label: string, followUps: Record<string, string>}} Run
 */

/**
 * @typedef {object} Summary
 * @property {string} [verdict]
 * @property {string} [formula]
 * @property {string} [family]
 * @property {string} [trials]
 * @property {number} [threshold]
 * @property {{used: number, dropped?: number}} [observations]
 * @property {Record<string, Cell>} [criteria]
 * @property {Record<string, Cell>[]} [parameters]
 */

/**
 * @typedef {object} Schema
 * @property {string} [type]
 * @property {string} [format]
 * @property {string} [contentMediaType]
 * @property {string[]} [enum]
 * @property {string | number | boolean} [default]
 * @property {Schema[]} [oneOf]
 */

/**
 * @typedef {object} InputDescription
 * @property {string} description
 * @property {Schema} schema
 * @property {number} minOccurs
 * @property {number | string} maxOccurs
 * @property {string[]} keywords
 * @property {{role: string, title: string}[]} [metadata]
 * @typedef {{id: string, title: string, inputs: Record<string, InputDescription>, outputs: Record<string, {schema: Schema}>}} Process
 */

export {};
