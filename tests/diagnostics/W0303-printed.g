A!  PRINC 'a'
B!  == ; two bars
C!  'C  <"K">
D!  'C "C""C"
E!  ~%CRASH
F!  `TERP`; ends the line
