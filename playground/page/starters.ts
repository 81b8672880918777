// What New puts in the editor: the least that runs and prints something.

import type { Work } from "./protocol.ts";

const SOURCES: Partial<Record<string, string>> = {
  "7mat": String.raw`func main() {
    print "Hello\n";
}
`,
  "6mat": String.raw`; INIT prints the first tape, and DO reads each tape and prints the next.
INIT {
    PRINA "Hello\n"
}

; A crash is the only way to end.
DO { CRASH }
`,
  "5mat": `~1[ Greet if the tape is empty, and otherwise crash, which ends the program. ~]~
~:[Hello~%~;~?~]
`,
  "4mat": `Hello~%~
`,
  matag: `[[72,101,108,108,111,10]]

> print the matrix at the front of the queue
`,
  matrexp: `(==========)
[O 72| | | ]
[----------]
[O 10| | | ]
[----------]
[1   | | | ]
[----------]
[1   | | | ]
(==========)
`,
  mcl: String.raw`6 7 *    x\ Multiply,
o        x\ and print the result.
`,
};

export function starter(language: string): Work {
  return { language, source: SOURCES[language] ?? "", rules: "", input: "" };
}
