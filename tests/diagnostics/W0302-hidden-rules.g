A!  +N  many
A!  0  none
B!  'C  one
B!  'K  other
