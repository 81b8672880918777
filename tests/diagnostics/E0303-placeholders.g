A!  +N  `TERP +M`
B!  +N  ~+N-2%
C!  +N  `TERP +N-10`
D!  `LOOP { ... }`
E!  'C  `PRINC 'K`
