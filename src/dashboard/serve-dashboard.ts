import { randomBytes } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { Context, Middleware } from 'koa';
import { packageFile } from '../base/package-file.js';

const FILES_PATH = '/dashboard/';

/** Serves the page at `/`. It holds no data, so it needs no token: the page asks for one before it calls the API. */
export function serveDashboard(): Middleware {
  const folder = packageFile('dist/dashboard');
  return async (ctx, next) => {
    if (ctx.method !== 'GET' && ctx.method !== 'HEAD') return next();
    if (ctx.path === '/') return sendPage(ctx);
    const name = ctx.path.slice(FILES_PATH.length);
    if (!ctx.path.startsWith(FILES_PATH) || !(await readdir(folder)).includes(name)) return next();
    ctx.type = extname(name);
    ctx.body = await readFile(join(folder, name));
  };
}

/** The addresses are relative, so the page also works below a proxy's prefix. */
function sendPage(ctx: Context): void {
  // For the style element that the code editor writes.
  const nonce = randomBytes(16).toString('base64');
  ctx.set({ 'content-security-policy': policy(nonce), 'referrer-policy': 'no-referrer' });
  ctx.type = 'html';
  ctx.body = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Mockwright</title>
    <link rel="icon" href="dashboard/icon.svg">
    <link rel="stylesheet" href="dashboard/style.css" nonce="${nonce}">
    <script type="module" src="dashboard/main.js"></script>
  </head>
  <body>
    <noscript>The dashboard needs JavaScript. The same data is at /api/calls and /api/mocks.</noscript>
  </body>
</html>
`;
}

const policy = (nonce: string): string =>
  [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
