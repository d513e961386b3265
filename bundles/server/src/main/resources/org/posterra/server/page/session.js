// What outlasts a reload. The files themselves are on the server.
/** @import {Run, Source} from './types.js' */

/** @type {{source?: Source, runs: Run[]}} */
export const session = JSON.parse(sessionStorage.getItem('session') ?? '{"runs": []}');

export const remember = () => sessionStorage.setItem('session', JSON.stringify(session));
