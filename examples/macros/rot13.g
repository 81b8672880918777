; Instructions of one's own. Unlike a DEFINE, a rule takes arguments, and may call itself.

;; Reads a character. If it is in the first string, prints the one at the same place in the second;
;; otherwise prints it as it is.
;;> "cab"  LOOP { TRANSLATE! "ab", "12" }  "c12"
TRANSLATE!  "X  "Y  `#REPLACE "X, "Y``{ #BREAK-IF-IN "X COPY }`

; Peeks, and prints the replacement if there is one. 'X' is a string's first character, .X the rest.
#REPLACE  ""  ""  ``
#REPLACE  ""  "Y  `ERR "the second string is longer than the first"`
#REPLACE  "X  ""  `ERR "the first string is longer than the second"`
#REPLACE  "X  "Y  `IFEQ! 'X', ?V { PRINC 'Y' }``#REPLACE .X, .Y`

; Breaks, past the character, if it is in the string. Otherwise the pointer stays.
#BREAK-IF-IN  ""  ``
#BREAK-IF-IN  "X  `BREQ $V, 'X'``BACK``#BREAK-IF-IN .X`
