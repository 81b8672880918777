// Serves the built page until it is interrupted. PORT chooses the port.

import { serve } from "./server.mjs";

const port = Number(process.env.PORT ?? 8066);
try {
  console.log(`The playground is at ${(await serve(port)).url}`);
} catch (error) {
  console.error(`Cannot serve on port ${port}; set PORT to another. ${error}`);
  process.exit(1);
}
