SORTED!  _I  _J  `CRLE! _I, _J`
