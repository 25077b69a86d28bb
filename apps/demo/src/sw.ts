// The service worker, which answers from its own copy of the site. The build fills in the list of files.
import { cleanupOutdatedCaches, precacheAndRoute } from "workbox-precaching";

declare const self: EventTarget & {
  readonly SITE_FILES: Parameters<typeof precacheAndRoute>[0];
  readonly clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
};

precacheAndRoute(self.SITE_FILES);
cleanupOutdatedCaches();
self.addEventListener("activate", () => self.clients.claim());
self.addEventListener(
  "message",
  (event) => (event as MessageEvent).data?.type === "SKIP_WAITING" && self.skipWaiting(),
);
