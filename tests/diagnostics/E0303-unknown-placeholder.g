SHOW!  _I  `PRINC _J`
