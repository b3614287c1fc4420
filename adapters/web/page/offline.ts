// The service worker. It keeps a copy of the page's files, for when the network is away.

/** The build fills it in. */
declare const FILES: string[];
/** The little that is used of a service worker's globals, whose types clash with the page's. */
declare const self: {
  skipWaiting(): Promise<void>;
  oninstall: (event: { waitUntil(work: Promise<unknown>): void }) => void;
  onfetch: (event: { request: Request; respondWith(answer: Promise<Response>): void }) => void;
  registration: { scope: string };
};

const cache = caches.open(`gifwright ${self.registration.scope}`);

async function store(): Promise<void> {
  const kept = await cache;
  await kept.addAll(FILES.map((name) => new Request(name, { cache: 'no-cache' })));
  const urls = FILES.map((name) => new URL(name, self.registration.scope).href);
  for (const old of await kept.keys()) if (!urls.includes(old.url)) await kept.delete(old);
  await self.skipWaiting();
}

/** The network comes first, so that nobody is left with an old page. */
async function answer(request: Request): Promise<Response> {
  try {
    return await fetch(request);
  } catch {
    return (await (await cache).match(request, { ignoreSearch: true })) ?? Response.error();
  }
}

self.oninstall = (event) => event.waitUntil(store());
self.onfetch = (event) => event.respondWith(answer(event.request));

export {};
