// Requests to the server, and a count of what is still loading.

let pending = 0;

// busy marks the page as loading until the promise settles.
export async function busy(promise) {
  pending++;
  document.body.ariaBusy = true;
  try {
    return await promise;
  } finally {
    pending--;
    // What has just arrived may start more loading in the next frame.
    requestAnimationFrame(() => requestAnimationFrame(() => (document.body.ariaBusy = pending > 0)));
  }
}

const REPEATED = ["without", "with"];

// query writes the parameters that have a value. A list is joined by commas, unless it is
// one of a scenario's, which repeat.
export function query(parameters) {
  return String(new URLSearchParams(Object.entries(parameters)
    .filter(([, value]) => value != null && value !== false)
    .flatMap(([name, value]) => (REPEATED.includes(name) ? value.map((item) => [name, item]) : [[name, value]]))));
}

// request throws an Error whose message is fit to show, and whose status is the answer's.
export async function request(url, signal) {
  for (let attempt = 1; ; attempt++) {
    const response = await fetch(url, { signal }).catch((error) => {
      throw signal?.aborted ? error : new Error("The server does not answer. Is earshot serve still running?");
    });
    if (response.ok) return response;
    if (response.status !== 429 || attempt === 4) {
      const { error = response.statusText } = await response.json().catch(() => ({}));
      throw Object.assign(new Error(`${error.charAt(0).toUpperCase()}${error.slice(1)}.`), { status: response.status });
    }
    await new Promise((resume) => setTimeout(resume, 400 * attempt));
  }
}

export async function api(name, parameters = {}, signal) {
  return (await request(`api/${name}?${query(parameters)}`, signal)).json();
}

// A Latest holds the answer to a changing question, and drops requests that are out of date.
export class Latest {
  answer = null;
  #key = null;
  #controller = null;

  constructor(onAnswer, onError) {
    Object.assign(this, { onAnswer, onError });
  }

  // ask with no name clears the answer.
  ask(name, parameters) {
    const key = name ? `${name}?${query(parameters)}` : null;
    if (key === this.#key) return;
    this.#controller?.abort();
    const { signal } = (this.#controller = new AbortController());
    Object.assign(this, { name, parameters, answer: null });
    this.#key = key;
    if (!name) return;
    busy(api(name, parameters, signal)).then(
      (answer) => {
        if (signal.aborted) return;
        this.answer = answer;
        this.onAnswer();
      },
      (error) => {
        if (signal.aborted) return;
        this.#key = null;
        this.onError(error);
      },
    );
  }
}
