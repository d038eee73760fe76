// A mock of the npm registry and of GitHub's token service, on loopback.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

export const JOB_IDENTITY = "made.up.identity";

/** Resolves to its address, and to a list that gets each request that would change something. */
export async function startRegistry() {
  const writes = [];
  const server = createServer(async (request, response) => {
    const { method, headers } = request;
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    const answer = (status, body) => response.writeHead(status).end(JSON.stringify(body));
    if (pathname === "/identity") return answer(200, { value: JOB_IDENTITY });
    if (method === "GET") return answer(404, {});

    const body = await json(request).catch(() => undefined);
    writes.push({ call: `${method} ${pathname}`, authorization: headers.authorization, body });
    // npm prints a new trust setting from the answer, and takes a token from any other.
    answer(200, pathname.endsWith("/trust") ? body : { token: "short-lived" });
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return { url: `http://127.0.0.1:${server.address().port}/`, writes };
}
