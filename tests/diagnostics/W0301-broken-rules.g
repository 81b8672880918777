A!  `COPPY`
B!  'C  `SKIP 'C'`
C!  _I  `PRINC _J`
D!  +N  -`D! +N-1`
E!  `BRGT $V, $V`
F!  {...}  `LOOP`...
