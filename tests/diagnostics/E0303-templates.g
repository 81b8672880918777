OPEN!  `COPY
ANY!  _I  <_I>
DOWN!  +N  ~+M%
BAD!  `PRINC 'ab'`
