// Calls the server, and notices when it comes back after an absence.

const RETRY_MS = 1500;

/** What a proxy answers when the server behind it does not. */
const GATEWAY_STATUSES = [502, 503, 504];

export const NO_ANSWER = "the server does not answer; the page will go on when it is back";

/** Gets the event `return`. */
export const server = new EventTarget();

let isAway = false;

/** Half of a surrogate pair is not JSON to the server. Its stand-in has the same length. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.toWellFormed() : value;
}

function retry(): void {
  if (isAway) void call("languages").catch(() => setTimeout(retry, RETRY_MS));
}

/** With a body it is a `POST`. */
export async function call<T>(path: string, body?: object): Promise<T> {
  const request = body && {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body, wellFormed),
  };
  const response = await fetch(`/api/${path}`, request).catch(() => undefined);
  const wasAway = isAway;
  isAway = !response || GATEWAY_STATUSES.includes(response.status);
  if (isAway && !wasAway) setTimeout(retry, RETRY_MS);
  if (wasAway && !isAway) server.dispatchEvent(new Event("return"));
  if (!response || isAway) throw new Error(NO_ANSWER);
  if (response.ok) return (await response.json()) as T;
  const refusal = (await response.json().catch(() => ({}))) as { error?: string };
  throw new Error(refusal.error ?? `the server answered with the status ${response.status}`);
}
