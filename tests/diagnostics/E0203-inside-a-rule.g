; Pads the next character.
PAD!  _I  `PRINL _I, $V`
