import type { Handler } from '../route.js';

export const getAuthority: Handler = async (ctx, { authority }) => {
  ctx.body = await authority.certificate();
  ctx.type = 'application/x-pem-file';
};
