A!  'C  `PRINC 'B'`"C"
B!  +N  `TABA +N-2`
C!  $n  running nn
