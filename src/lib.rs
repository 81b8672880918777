//! A toolchain for 6MAT, 5MAT, Matag, Matrexp and MCL.
