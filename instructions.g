; The built-in instructions of 6MAT.
