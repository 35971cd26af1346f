// Serves the built page.
import { serve } from "./server.js";

const { url } = await serve("dist/web", { port: Number(process.env.PORT ?? 4173) });
console.log(`Overcell is at ${url} (Ctrl-C stops it)`);
