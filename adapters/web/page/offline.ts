// The service worker. It keeps a copy of the page's files, for when the network is away, or the
// host errs or hangs.

/** The build fills it in. */
declare const FILES: string[];
/** The little that is used of a service worker's globals, whose types clash with the page's. */
declare const self: {
  skipWaiting(): Promise<void>;
  oninstall: (event: { waitUntil(work: Promise<unknown>): void }) => void;
  onactivate: (event: { waitUntil(work: Promise<unknown>): void }) => void;
  clients: { claim(): Promise<void> };
  onfetch: (event: { request: Request; respondWith(answer: Promise<Response>): void }) => void;
  registration: { scope: string };
};

/** How long the host has to deliver a file of which there is a copy. */
const PATIENCE_MS = 3000;

let hasHung = false;
const cache = caches.open(`gifwright ${self.registration.scope}`);

async function store(): Promise<void> {
  const kept = await cache;
  await kept.addAll(FILES.map((name) => new Request(name, { cache: 'no-cache' })));
  const urls = FILES.map((name) => new URL(name, self.registration.scope).href);
  for (const old of await kept.keys()) if (!urls.includes(old.url)) await kept.delete(old);
  await self.skipWaiting();
}

/** All of it, since a host may also hang in the middle of a file. */
async function fetched(request: Request): Promise<Response> {
  const response = await fetch(request);
  await response.clone().arrayBuffer();
  return response;
}

/** The network comes first, so that nobody is left with an old page. */
async function answer(request: Request): Promise<Response> {
  const kept = await (await cache).match(request, { ignoreSearch: true });
  if (!kept) return fetch(request);
  // A host that has hung once is not waited for again until the next visit.
  if (request.mode === 'navigate') hasHung = false;
  if (hasHung) return kept;
  const late = new Promise<'late'>((resolve) => setTimeout(resolve, PATIENCE_MS, 'late'));
  const fresh = await Promise.race([fetched(request).catch(() => kept), late]);
  hasHung ||= fresh === 'late';
  return fresh === 'late' || fresh.status >= 400 ? kept : fresh;
}

// The first visit is served too, as soon as the copy is whole.
self.onactivate = (event) => event.waitUntil(self.clients.claim());
self.oninstall = (event) => event.waitUntil(store());
self.onfetch = (event) => event.respondWith(answer(event.request));

export {};
