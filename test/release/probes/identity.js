import { listenOnLoopback } from '../drive/loopback.js';

const clientId = '11111111-2222-3333-4444-555555555555';

/** Runs `doctor` against stand-ins for App Service's token endpoint and for storage, and notes what reaches them. */
export async function probeManagedIdentity(build) {
  const seen = { clientId: false, blobServiceUri: false, queueServiceUri: false };
  const tokens = await listenOnLoopback((request, response) => {
    seen.clientId ||= request.url.includes(clientId);
    const token = { access_token: 'stand-in', expires_on: Math.floor(Date.now() / 1000) + 3600 };
    response.setHeader('content-type', 'application/json').end(JSON.stringify(token));
  });
  // Tokens go over TLS only, which these do not speak. The connection shows that the address was used.
  const [blobs, queues] = [await listenOnLoopback(), await listenOnLoopback()];
  blobs.server.on('connection', () => (seen.blobServiceUri = true));
  queues.server.on('connection', () => (seen.queueServiceUri = true));

  // The developer's own credentials must play no part, and the library must ask no other endpoint.
  const inherited = Object.keys(process.env).filter((name) => /^(AZURE_|IDENTITY_|MSI_|IMDS_)/.test(name));
  await build.run(['doctor'], {
    environment: {
      ...Object.fromEntries(inherited.map((name) => [name, undefined])),
      AZURE_TOKEN_CREDENTIALS: 'prod',
      IDENTITY_ENDPOINT: tokens.url,
      IDENTITY_HEADER: 'stand-in',
      NO_PROXY: '127.0.0.1',
      AzureWebJobsStorage__clientId: clientId,
      AzureWebJobsStorage__blobServiceUri: `https://${blobs.address}/account`,
      AzureWebJobsStorage__queueServiceUri: `https://${queues.address}/account`,
    },
  });
  for (const standIn of [tokens, blobs, queues]) standIn.close();
  return seen;
}
