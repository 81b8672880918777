STARS!  0   ``
STARS!  +N  *`STARS! +N-1`
