# yaml-language-server: $schema=../schemas/mock-file.schema.json
# An OAuth2 token endpoint for client credentials, its keys, and a resource that needs a token.
#   curl -u shop:shop-secret -d grant_type=client_credentials localhost:8080/oauth/token
#   curl -H "authorization: Bearer $ACCESS_TOKEN" localhost:8080/whoami
version: 1
mocks:
  - name: oauth-token
    method: POST
    path: /oauth/token
    response: |
      (req) => {
        const clients = [{ id: 'shop', secret: 'shop-secret', scopes: ['orders:read', 'orders:write'] }];
        const refuse = (status, error, headers) => reply({ status, headers, body: { error } });
        const { grant_type, client_id, client_secret, scope } = req.form ?? {};

        const basic = req.headers.authorization;
        const client = clients.find(({ id, secret }) =>
          basic ? basic === `Basic ${btoa(`${id}:${secret}`)}` : id === client_id && secret === client_secret,
        );
        if (!client) return refuse(401, 'invalid_client', { 'www-authenticate': 'Basic realm="oauth"' });
        if (!grant_type || Array.isArray(scope)) return refuse(400, 'invalid_request');
        if (grant_type !== 'client_credentials') return refuse(400, 'unsupported_grant_type');
        const scopes = scope ? scope.split(' ') : client.scopes;
        if (!scopes.every((each) => client.scopes.includes(each))) return refuse(400, 'invalid_scope');

        const claims = { sub: client.id, scope: scopes.join(' '), jti: crypto.randomUUID() };
        const token = jwt.sign(claims, { issuer: `http://${req.headers.host}`, audience: 'orders', expiresIn: '1h' });
        return { access_token: token, token_type: 'Bearer', expires_in: 3600, scope: claims.scope };
      }
    responseHeaders: |
      () => ({ 'cache-control': 'no-store' })

  - name: oauth-keys
    method: GET
    path: /.well-known/jwks.json
    response: () => jwt.jwks()

  - name: oauth-metadata
    method: GET
    path: /.well-known/oauth-authorization-server
    response: |
      ({ headers: { host } }) => ({
        issuer: `http://${host}`,
        token_endpoint: `http://${host}/oauth/token`,
        jwks_uri: `http://${host}/.well-known/jwks.json`,
        grant_types_supported: ['client_credentials'],
        response_types_supported: [],
      })

  - name: whoami
    method: GET
    path: /whoami
    response: |
      (req) => {
        try {
          const token = req.headers.authorization?.replace(/^Bearer /i, '');
          const { sub, scope } = jwt.verify(token, { audience: 'orders' });
          return { client: sub, scope };
        } catch (error) {
          const headers = { 'www-authenticate': 'Bearer error="invalid_token"' };
          return reply({ status: 401, headers, body: { error: 'invalid_token', error_description: error.message } });
        }
      }
