size!  12
SHOWz!  _K  size `PRINz _K`
