// Every request to the server.

const given = new URLSearchParams(location.hash.slice(1)).get('token');
if (given) {
  sessionStorage.setItem('token', given);
  history.replaceState(null, '', '/');
}
// Pasting a new address changes only the fragment, which loads nothing.
addEventListener('hashchange', () => location.hash.startsWith('#token=') && location.reload());

export const refusal = ({ error, ...details }) => Object.assign(new Error(error), details);

/** Users name some keys, so no object that holds them may inherit any. */
export const bare = (entries = {}) => Object.assign(Object.create(null), entries);

export const parseJson = text =>
  JSON.parse(text, (_, value) => (value && typeof value === 'object' && !Array.isArray(value) ? bare(value) : value));

async function call(route, body, signal) {
  const headers = { Authorization: `Bearer ${sessionStorage.getItem('token')}` };
  const response = await fetch(`/api/${route}`, {
    method: body === undefined ? 'GET' : 'POST',
    headers,
    body,
    signal,
  }).catch(error => {
    throw signal?.aborted
      ? error
      : new Error('Ripen is not answering. If its window was closed, start it again with "ripen serve".');
  });
  if (!response.ok) throw refusal(await response.json());
  return response;
}

const json = async (...request) => parseJson(await (await call(...request)).text());

export const catalogue = bare();

export const loadCatalogue = async () => Object.assign(catalogue, await json('catalogue'));

async function send(route, file) {
  if (file.size > catalogue.fileBytes)
    throw new Error(`${file.name} is larger than the page's limit of ${catalogue.fileBytes / 1e6} MB.`);
  return json(route, file);
}

export const upload = async file => (await send('files', file)).id;

export const openProject = file => send('projects', file);

export const packProject = async (command, request) =>
  (await call(`projects/${command}`, JSON.stringify(request))).blob();

export const check = (command, request, signal) => json(`checks/${command}`, JSON.stringify(request), signal);

export const preview = (kind, request, signal) => json(`previews/${kind}`, JSON.stringify(request), signal);

export const download = async (id, name) =>
  (await call(`results/${id}/${name.split('/').map(encodeURIComponent).join('/')}`)).blob();

export async function run(command, request, signal, onProgress) {
  const reader = (await call(`runs/${command}`, JSON.stringify(request), signal)).body
    .pipeThrough(new TextDecoderStream())
    .getReader();
  for (let rest = '', read; !(read = await reader.read()).done;) {
    const lines = (rest + read.value).split('\n');
    rest = lines.pop();
    for (const message of lines.map(parseJson)) {
      if (message.error) throw refusal(message);
      if (message.id) return message;
      onProgress(message);
    }
  }
  throw new Error('Ripen stopped before the analysis was finished.');
}
