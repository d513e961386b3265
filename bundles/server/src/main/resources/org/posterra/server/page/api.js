// The server's OGC API. Addresses are relative, so the page also works behind a proxy.
let token = sessionStorage.getItem('token');

export const hasToken = () => Boolean(token);

export function setToken(text) {
  token = text.trim();
  sessionStorage.setItem('token', token);
}

/** The response, or an error with the server's reason and the status. */
export async function request(url, options = {}) {
  const headers = {...options.headers, ...(token && {Authorization: `Bearer ${token}`})};
  const response = await fetch(url, {...options, headers}).catch(() => {
    throw new Error('The server does not answer. Check that it is running, and reload this page.');
  });
  if (!response.ok) {
    const problem = await response.json().catch(() => ({detail: `The server answered ${response.status}.`}));
    throw Object.assign(new Error(problem.detail), {status: response.status});
  }
  return response;
}

export const json = async (url, options) => (await request(url, options)).json();

export const execute = (process, body, headers = {}) => json(`processes/${process}/execution`, {
  method: 'POST',
  headers: {'Content-Type': 'application/json', ...headers},
  body: JSON.stringify(body),
});

/** A file as an input's value. The server tells its format from its content. */
export function encode(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({value: reader.result.split(',')[1] ?? '', encoding: 'base64'});
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. Choose it again.`));
    reader.readAsDataURL(file);
  });
}
