; The instructions of 6MAT. This file is their definition: the compiler, `sixmat explain`, hover
; text and docs/instructions.md all come from it. docs/macro-files.md describes the format.
;
; Three facts about FORMAT carry most of what follows:
;   ~a,b^ breaks if a = b, and ~a,b,c^ if a <= b <= c; mixed types never break.
;   ~1@{ ... ~:} runs its body once, so it gives a break something to leave.
;   ~#@* mirrors the pointer, which lets a test for the end find the start.

;;; Outer blocks

;; Runs when the tape is empty, as it is in the first lifetime, to print the first tape.
;;> ""  INIT { PRINA "ab" }  "ab"
INIT  {...}  ~:[`{...}`~;~]~:*

;; Runs when the tape is not empty, with the pointer at position 0.
;;> "ab"  DO { COPY } DO { COPY 2 }  "aab"
DO  {...}  ~1{...~}~:*

;; Names some instructions. After or before `DEFINE name! { ... }`, `name!` stands for them. It
;; makes no block: a break inside it leaves the block around the use.
;;> "ab"  DEFINE twice! { PRINC ?V COPY } DO { twice! twice! }  "aabb"
DEFINE  {...}  `ERR "a definition needs a name", "write DEFINE name! { ... }"`

; A block that stands alone.
#BLOCK  {...}  ~1@{...~:}

; An instruction outside every outer block. The next outer block must find the tape again.
#OUTSIDE  [...]  ...~@*

;;; Blocks and loops

;; A block whose output is kept only if it runs to its end. Moves of the pointer are kept anyway.
;;> "ab"  BUFFER { COPY BREAK } BUFFER { COPY }  "b"
BUFFER  {...}  ~<...~>

;; Repeats the block, at most N times if N is given. A break ends the loop, and so does the end of
;; the tape, which is tested before each turn. A loop that can never end crashes.
;;> "abc"  LOOP { COPY PRINC '-' }  "a-b-c-"
;;> "abc"  LOOP 2 { COPY }  "ab"
LOOP  {...}       ~@{...~}
LOOP  NIL  {...}  `LOOP {...}`
LOOP  +N   {...}  ~+N@{...~}

;;; Breaks

;; Leaves the current block.
;;> "ab"  { COPY BREAK } PRINC '.'  "a."
BREAK  ~0^

;; Reads a character, and breaks if it is a form feed.
;;> "a\fb"  LOOP { BRFF PRINC '.' }  "."
BRFF  `BREQ $V, '\f'`

;; Breaks at the end of the tape.
;;> "ab"  LOOP { COPY BRZR PRINC ',' }  "a,b"
BRZR  ~^

;; Breaks anywhere but at the end of the tape.
;;> "ab"  LOOP { COPY { BRNZ PRINC '.' } }  "ab."
BRNZ  ~1,1,#^

;; Breaks if exactly N characters remain.
;;> "abcd"  LOOP { BRNR 1 COPY }  "abc"
BRNR  +N  ~#,+N^

;; Breaks if the two numbers or characters are equal.
;;> "aab"  LOOP { BREQ $V, 'b' PRINC '.' }  ".."
BREQ  %N  %M  ~%N,%M^
BREQ  $W  $X  ~$W,$X^

;; Breaks if the first number or character is less than the second, or equal to it.
;;> "cba"  LOOP { BRLE $V, 'b' PRINC '.' }  "."
BRLE  %N  %M  ~%N,%M,%M^
BRLE  $V  $V  ~'\x00,v,v^
BRLE  $V  'C  ~v,'C,'C^
BRLE  'C  $W  ~'C,'C,$W^

;; Breaks if the first number or character is less than the second. At most one may be `$V`.
;;> "cba"  LOOP { BRLT $V, 'b' PRINC '.' }  ".."
BRLT  $R  $R  ``
BRLT  %N  $R  ~%N+1,%N+1,#^
BRLT  %N  %M  ~%N,%M-1,%M-1^
BRLT  $V  $V  `#UNORDERED`
BRLT  $V  'C  ~v,'B,'C^
BRLT  'C  $W  ~'C,'D,$W^

;; Breaks if the first number or character is greater than the second, or equal to it. At most one
;; may be `$V`.
;;> "abc"  LOOP { BRGE $V, 'b' PRINC '.' }  "."
BRGE  %N  %M  `BRLE %M, %N`
BRGE  $V  $V  `#UNORDERED`
BRGE  $W  $X  `BRLE $X, $W`

;; Breaks if the first number or character is greater than the second. At most one may be `$V`.
;;> "abc"  LOOP { BRGT $V, 'b' PRINC '.' }  ".."
BRGT  %N  %M  `BRLT %M, %N`
BRGT  $V  $V  `#UNORDERED`
BRGT  $W  $X  `BRLT $X, $W`

;; Breaks if the two numbers, characters or strings differ. At most one may come from the tape. A
;; string is read a character at a time, and reading stops just past the first that differs.
;;> "aab"  LOOP { BRNE! $V, 'a' PRINC '.' }  ".."
;;> "axcd"  { BRNE! $3, "abc" } COPY $R  "cd"
BRNE!  %N  %M  `BRLT %N, %M``BRGT %N, %M`
BRNE!  $V  $V  `#UNORDERED`
BRNE!  $V  'C  `BRLT $V, 'C'`~:*`BRGT $V, 'C'`
BRNE!  'C  $V  `BRNE! $V, 'C'`
BRNE!  'C  'K  `BRLT 'C', 'K'``BRGT 'C', 'K'`
BRNE!  $0  ""  ``
BRNE!  $n  "X<256  `BRNE! $V, 'X'``BRNE! $n-1, .X`
BRNE!  $n  "X  `#DIFFERS <X``#DIFFERS >X`
BRNE!  "X  $n  `BRNE! $n, "X`
BRNE!  ""  ""  ``
BRNE!  ""  "Y  `BREAK`
BRNE!  "X  ""  `BREAK`
BRNE!  "X<256  "Y  `BRNE! 'X', 'Y'``BRNE! .X, .Y`
BRNE!  "X  "Y  `BRNE! <X, <Y``BRNE! >X, >Y`

; Long strings are compared by halves, which keeps the recursion shallow.
#DIFFERS  "X  `BRNE! $n, "X`

#UNORDERED  `ERR "with two characters from the tape, FORMAT can break only on = or <=", "turn the test round, and use BREQ, BRLE, IFNE!, IFGT!, CRNE! or CRGT!"`

;; Breaks if the three numbers or characters are in order: first <= second <= third.
;;> "ab7c"  LOOP { BRINC '0', $V, '9' PRINC '.' }  ".."
BRINC  %N  %M  %L  ~%N,%M,%L^
BRINC  $W  $X  $Y  ~$W,$X,$Y^

;;; Conditionals

; A failed test leaves the pointer past what it read. So a peek steps forward after its body, and
; back after its block. Both steps wrap round, so that they undo each other even at the ends.
#PEEK  [...]  ~1@{...`#FORWARD`~:}`#BACKWARD`
#FORWARD   ~#[~@*~:;~*~]
#BACKWARD  ~#@*~#[~:;~#@*~:*~]

;; Runs the block or group at the end of the tape.
;;> "ab"  LOOP { COPY IFZR [ PRINC '.' ] }  "ab."
IFZR  [{...}]  ~#[...~]

;; Runs the block or group anywhere but at the end of the tape.
;;> "ab"  LOOP { COPY IFNZ [ PRINC ',' ] }  "a,b"
IFNZ  {...}  ~1@{...~}
IFNZ  [...]  ~#[~:;...~]

;; Runs the block or group if exactly N characters remain.
;;> "abcd"  LOOP { IFNR! 3 [ PRINC ',' ] COPY }  "a,bcd"
IFNR!  $R     [{...}]  ...
IFNR!  +N<16  [{...}]  ~#[`#SEPARATORS +N`...~]
IFNR!  +N     [{...}]  ~#[~:;`{ BRNE! $R, +N |~#*| }`~#[~+N:*...~]~]

#SEPARATORS  0   ``
#SEPARATORS  +N  ~;`#SEPARATORS +N-1`

;; Runs the block if the character is a form feed.
;;> "a\f"  LOOP { IFFF! $V { PRINC '!' } }  "!"
IFFF!  ?V  {...}  `IFEQ! '\f', ?V {...}`
IFFF!  $W  {...}  `IFEQ! '\f', $W {...}`

;; Runs the block if the two numbers, characters or strings are equal. At most one may come from
;; the tape.
;;> "abab"  LOOP { IFEQ! 'a', ?V { PRINC '>' } COPY }  ">ab>ab"
;;> "abc"  IFEQ! $2, "ab" { COPY }  "c"
IFEQ!  %N  %M  {...}  `{ BRNE! %N, %M ... }`
IFEQ!  $W  $X  {...}  `{ BRNE! $W, $X ... }`
IFEQ!  $W  ?V  {...}  `#PEEK [ BRNE! $W, $V |~:*| {...} ]`
IFEQ!  $n  "X  {...}  `{ BRNE! $n, "X ... }`
IFEQ!  "X  $n  {...}  `{ BRNE! $n, "X ... }`
IFEQ!  "X  "Y  {...}  `{ BRNE! "X, "Y ... }`
IFEQ!  "X  ?n  {...}  `ERR "IFEQ! can read a string, but not peek at one", "CASES! peeks: write CASES! { \"text\" { ... } }"`

;; Runs the block if the two numbers or characters differ.
;;> "aabb"  IFNE! $V, ?V { PRINC '1' } IFNE! $V, ?V { PRINC '2' }  "2"
IFNE!  %N  %M  {...}  `{ BREQ %N, %M ... }`
IFNE!  $W  $X  {...}  `{ BREQ $W, $X ... }`
IFNE!  $W  ?V  {...}  `#PEEK [ BREQ $W, $V |~:*| {...} ]`

;; Runs the block if the first number or character is less than the second. At most one may come
;; from the tape.
;;> "1a"  LOOP { IFLT! '9', ?V { PRINC '>' } COPY }  "1>a"
IFLT!  %N  %M  {...}  `{ BRGE %N, %M ... }`
IFLT!  $W  $X  {...}  `{ BRGE $W, $X ... }`
IFLT!  $W  ?V  {...}  `#PEEK [ BRGE $W, $V |~:*| {...} ]`

;; Runs the block if the first number or character is less than the second, or equal to it. At most
;; one may come from the tape.
;;> "abc"  LOOP { IFLE! $R, 2 { PRINC '>' } COPY }  "a>b>c"
IFLE!  %N  %M  {...}  `{ BRGT %N, %M ... }`
IFLE!  $W  $X  {...}  `{ BRGT $W, $X ... }`
IFLE!  $W  ?V  {...}  `#PEEK [ BRGT $W, $V |~:*| {...} ]`

;; Runs the block if the first number or character is greater than the second.
;;> "ba"  IFGT! $V, $V { PRINA "falling" }  "falling"
IFGT!  %N  %M  {...}  `{ BRLE %N, %M ... }`
IFGT!  $W  $X  {...}  `{ BRLE $W, $X ... }`
IFGT!  $W  ?V  {...}  `#PEEK [ BRLE $W, $V |~:*| {...} ]`

;; Runs the block if the first number or character is greater than the second, or equal to it. At
;; most one may come from the tape.
;;> "951"  LOOP { IFGE! $V, '5' { PRINC '+' } }  "++"
IFGE!  %N  %M  {...}  `{ BRLT %N, %M ... }`
IFGE!  $W  $X  {...}  `{ BRLT $W, $X ... }`
IFGE!  $W  ?V  {...}  `#PEEK [ BRLT $W, $V |~:*| {...} ]`

;;; Cases

;; Reads a character, and runs the clause for it. Each later clause steps back and reads again, so
;; a clause that moves the pointer makes the later ones test another character.
;;> "0110"  LOOP { CASEV! { '0' { PRINC '1' } '1' { PRINC '0' } } }  "1001"
CASEV!  {#CASEV...}  ...

#CASEV  @FIRST  'C  {...}  ~1@{`BRNE! $V, 'C'`...~:}
#CASEV          'C  {...}  ~:*~1@{`BRNE! $V, 'C'`...~:}

;; Peeks at the tape for each clause in turn, wherever the pointer then is, and runs every clause
;; whose string is there. Crashes if fewer characters remain than a clause's string has.
;;> "abc"  CASES! { "ab" { PRINC '1' } "b" { PRINC '2' } "a" { PRINC '3' } }  "13"
CASES!  {#CASES...}  ...

#CASES  "X<10000  {...}  `#REQUIRE $n``#MATCH "X [ #REWIND $n {...} #FORWARDS $n ]`
#CASES  "X        {...}  `ERR "a peek at a string takes a block for each character, and blocks nest only 10,000 deep", "read the string instead, with IFEQ! or BRNE!, which take any length"`

; Crashes unless n characters remain. A match reads its first character in any case.
#REQUIRE  $0  ``
#REQUIRE  $1  ``
#REQUIRE  $n  `#REACH $n-1`~v^`#REWIND $n`
#REACH    $n  ~nn*
#REWIND   $n  ~nn:*

; A block for each character, one inside another. Leaving each takes one step back, so a mismatch
; undoes just the reads before it, and the body must end with as many steps forward.
#MATCH  ""  [...]  ...
#MATCH  "X  [...]  `{ BRNE! $V, 'X' #MATCH .X [...] }``#BACKWARD`
#FORWARDS  $0  ``
#FORWARDS  $n  `#FORWARD``#FORWARDS $n-1`

;; Runs the clause for the number of characters that remain. Clauses count up from 0, and a last
;; `DEFAULT` clause takes every other number.
;;> "abc"  LOOP { CASER! [ 0 [ ] 1 [ PRINA " and " ] DEFAULT [ PRINC ' ' ] ] COPY }  " a b and c"
CASER!  [{#CASER...}]  ...

#CASER  @FIRST  @LAST  DEFAULT  [{...}]  ...
#CASER  @FIRST  @LAST  +N       [{...}]  ~#[...~]
#CASER  @FIRST         +N       [{...}]  ~#[...
#CASER          @LAST  +N       [{...}]  ~;...~]
#CASER                 +N       [{...}]  ~;...
#CASER                 DEFAULT  [{...}]  ~:;...~]

;;; Crashes

;; Ends the program, silently. What this lifetime has printed is discarded.
;;> "a"  COPY CRASH  crash
CRASH  ~?

;; Crashes at the end of the tape.
;;> "a"  COPY CRZR  crash
CRZR  `IFZR [ CRASH ]`

;; Crashes anywhere but at the end of the tape.
;;> "a"  COPY CRNZ  "a"
CRNZ  `IFNZ [ CRASH ]`

;; Crashes if exactly N characters remain.
;;> "abc"  CRNR! 3  crash
CRNR!  +N  `IFNR! +N [ CRASH ]`

;; Crashes if the character is a form feed.
;;> "a\f"  CRFF! ?V COPY  "a"
CRFF!  ?V  `CREQ! '\f', ?V`
CRFF!  $W  `CREQ! '\f', $W`

;; Crashes if the two numbers, characters or strings are equal. At most one may come from the tape.
;;> "stop"  CREQ! "stop", ?4  crash
CREQ!  %N  %M  `IFEQ! %N, %M { CRASH }`
CREQ!  $W  $X  `IFEQ! $W, $X { CRASH }`
CREQ!  $W  ?V  `CREQ! $W, $V`~:*
CREQ!  $n  "X  `IFEQ! $n, "X { CRASH }`
CREQ!  "X  $n  `IFEQ! $n, "X { CRASH }`
CREQ!  "X  "Y  `IFEQ! "X, "Y { CRASH }`
CREQ!  "X  ?n  `CASES! { "X { CRASH } }`

;; Crashes if the two numbers or characters differ.
;;> "ab"  CRNE! $V, $V  crash
CRNE!  %N  %M  `IFNE! %N, %M { CRASH }`
CRNE!  $W  $X  `IFNE! $W, $X { CRASH }`
CRNE!  $W  ?V  `CRNE! $W, $V`~:*

;; Crashes if the first number or character is less than the second. At most one may come from the
;; tape.
;;> "ab"  CRLT! $R, 3  crash
CRLT!  %N  %M  `IFLT! %N, %M { CRASH }`
CRLT!  $W  $X  `IFLT! $W, $X { CRASH }`
CRLT!  $W  ?V  `CRLT! $W, $V`~:*

;; Crashes if the first number or character is less than the second, or equal to it. At most one
;; may come from the tape.
;;> "4"  CRLE! '5', ?V COPY  "4"
CRLE!  %N  %M  `IFLE! %N, %M { CRASH }`
CRLE!  $W  $X  `IFLE! $W, $X { CRASH }`
CRLE!  $W  ?V  `CRLE! $W, $V`~:*

;; Crashes if the first number or character is greater than the second.
;;> "ba"  CRGT! $V, ?V  crash
CRGT!  %N  %M  `IFGT! %N, %M { CRASH }`
CRGT!  $W  $X  `IFGT! $W, $X { CRASH }`
CRGT!  $W  ?V  `CRGT! $W, $V`~:*

;; Crashes if the first number or character is greater than the second, or equal to it. At most one
;; may come from the tape.
;;> "abc"  CRGE! $R, 3  crash
CRGE!  %N  %M  `IFGE! %N, %M { CRASH }`
CRGE!  $W  $X  `IFGE! $W, $X { CRASH }`
CRGE!  $W  ?V  `CRGE! $W, $V`~:*

;;; Movement

;; Moves forward N characters, stopping at the end of the tape.
;;> "abc"  SKIP 2 COPY  "c"
SKIP  1     ~*
SKIP  +N=1  ~+N*

;; Moves back N characters, stopping at the start of the tape.
;;> "abc"  COPY 2 BACK COPY  "abb"
BACK  1     ~:*
BACK  +N=1  ~+N:*

;; Moves to position N, stopping at the ends of the tape. A negative position counts from the end,
;; so that -1 is the last character.
;;> "abc"  GOTO -1 COPY GOTO COPY  "ca"
GOTO  -N    ~#*~+N:*
GOTO  %N=0  ~%N@*

;; Moves to just after the Nth C from here, or to the end of the tape if there are fewer.
;;> "a,b,c"  SKIPC! ',', 2 COPY  "c"
SKIPC!  'C  1     ~@{~v,'C^~}
SKIPC!  'C  +N=1  ~+N@{`SKIPC! 'C'`~}

;; `SKIPC!` for the form feed.
;;> "a\fb"  SKIPF! COPY  "b"
SKIPF!  +N=1  `SKIPC! '\f', +N`

;; Moves back onto the Nth C before the pointer, so that the next read gives it. Crashes if there
;; are fewer.
;;> "a,b,c"  SKIP $R BACKC! ',' COPY $R  ",c"
BACKC!  'C  1     ~@{`#RETREAT`~v,'C^~:*~:}~:*
BACKC!  'C  +N=1  ~+N@{`BACKC! 'C'`~:}

; Steps back, but crashes at the start of the tape: it reads forward through the mirror.
#RETREAT  ~#@*~v^~#@*

;; `BACKC!` for the form feed.
;;> "a\fb"  SKIP $R BACKF! SKIP COPY  "b"
BACKF!  +N=1  `BACKC! '\f', +N`

;; Moves to just after the Nth C from the start, as `SKIPC!` does. If N is negative, moves onto the
;; Nth C from the end, as `BACKC!` does.
;;> "a,b,c"  GOTOC! ',', -1 COPY 2 GOTOC! ',' COPY  ",cb"
GOTOC!  'C  $R    `ERR "FORMAT has nowhere to keep $R while the pointer goes back to the start", "give a literal count, or search from here with SKIPC! or BACKC!"`
GOTOC!  'C  -N    `SKIP $R``BACKC! 'C', +N`
GOTOC!  'C  %N=1  `GOTO 0``SKIPC! 'C', %N`

;; `GOTOC!` for the form feed.
;;> "a\fb"  SKIP $R GOTOF! COPY  "b"
GOTOF!  %N=1  `GOTOC! '\f', %N`

;;; Copying

;; Prints the next N characters. Crashes if fewer remain.
;;> "abc"  COPY 2  "ab"
;;> "abc"  COPY 4  crash
COPY  0     ``
COPY  1     ~c
COPY  $R    ~@{~c~}
COPY  +N=1  ~+N-1@{~c~}~c

;; Prints up to the Nth C from here, and stops just after it without printing it. If there are
;; fewer, prints the rest of the tape.
;;> "a,b,c"  COPYC! ',', 2 PRINC '|' COPY  "a,b|c"
COPYC!  'C  0     ``
COPYC!  'C  1     ~@{~v,'C^~:*~c~}
; The count can be reached only if nothing but C remains.
COPYC!  'C  $R    `IFNZ { LOOP { BRNE! $V, 'C' |~^"C"| } |~:*~v,'C^~:*~@{~c~}| }`
COPYC!  'C  +N=1  ~+N-1@{~@{~c~:*~v,'C^~}~}`COPYC! 'C'`

;; `COPYC!` for the form feed.
;;> "ab\fc"  COPYF!  "ab"
COPYF!  +N=1  `COPYC! '\f', +N`

;; Prints backwards, from the character before the pointer up to the Nth C, and stops just after
;; that C without printing it. Crashes if there are fewer.
;;> ",abc"  SKIP $R COPYR! ','  "cba"
COPYR!  'C  0     ``
COPYR!  'C  1     ~@{`#RETREAT`~v,'C^~:*~c~:*~:}
COPYR!  'C  $R    `ERR "FORMAT cannot subtract from $R, so it cannot tell the last search from the others", "give a literal count"`
COPYR!  'C  +N=1  ~+N-1@{`COPYR! 'C'`"C"~:*~:}`COPYR! 'C'`

;;; Printing

;; Prints a string, a character or an integer.
;;> "abc"  PRINA "n=" PRINA 42 PRINA ?2 PRINA $3  "n=42ababc"
PRINA  "X  "X
PRINA  $R  `ERR "FORMAT can pass $R to a directive as a parameter, but has no way to print it", "print that many characters with TILDE $R or TERP $R, or choose among known counts with CASER!"`
PRINA  %N  %N
PRINA  $W  `PRINC $W`
PRINA  ?V  `PRINC ?V`
PRINA  $n  `COPY nn`
PRINA  ?n  `COPY nn`~nn:*

;; Prints a character.
;;> "ab"  PRINC ?V PRINC $V PRINC '!'  "aa!"
PRINC  'C  "C"
PRINC  $V  ~c
PRINC  ?V  ~c~:*

;; Prints the name that CLISP has for a character. A visible character is its own name.
;;> " a"  PRINN $V PRINN $V PRINN '\n'  "SpaceaNewline"
PRINN  'C  `#NAME 'C'`
PRINN  $V  ~:c
PRINN  ?V  ~:c~:*

;; Prints a character from the tape, after padding. The padding is L copies of W, and then M more at
;; a time until the whole is at least N columns wide.
;;> "7"  PRINL 3, '0', $V  "007"
PRINL  %N=0  %M=1  %L=0  $W=' '  $V  ~%N,%M,%L,$W@a
PRINL  %N=0  %M=1  %L=0  $W=' '  ?V  ~%N,%M,%L,$W@a~:*

;; Like `PRINL`, but the padding follows the character.
;;> "7"  PRINR 3, '.', $V  "7.."
PRINR  %N=0  %M=1  %L=0  $W=' '  $V  ~%N,%M,%L,$Wa
PRINR  %N=0  %M=1  %L=0  $W=' '  ?V  ~%N,%M,%L,$Wa~:*

;; At the end of the tape, does what the `PRIN` instruction with the same last letter does.
;;> "ab"  LOOP { COPY PRZRC '.' }  "ab."
PRZRz  *K  `IFZR [ PRINz *K ]`

;; Anywhere but at the end of the tape, does what the `PRIN` instruction with the same last letter
;; does.
;;> "ab"  LOOP { COPY PRNZA ", " }  "a, b"
PRNZz  *K  `IFNZ [ PRINz *K ]`

;; If exactly N characters remain, does what the `PRIN` instruction with the same last letter does.
;;> "1250"  LOOP { PRNRC! 2, '.' COPY }  "12.50"
PRNRz!  +N  *K  `IFNR! +N [ PRINz *K ]`

;; Prints N form feeds. Only what follows a tape's last form feed is output.
;;> "ab"  COPY PRFF COPY  "a\fb"
PRFF  +N=1  ~+N|

;; Prints N newlines.
;;> "ab"  COPY TERP 2 COPY  "a\n\nb"
TERP  +N=1  ~+N%

;; Starts a new line unless one has just started, and then prints N - 1 more newlines.
;;> "a"  FRESH COPY FRESH FRESH  "a\n"
FRESH  +N=1  ~+N&

;; Prints N tildes.
;;> "abc"  TILDE $R  "~~~"
TILDE  +N=1  ~+N~

;;; Layout

;; Prints spaces up to column N. At or past that column, goes on to the next of N + M, N + 2M and
;; so on.
;;> "ab"  COPY TABA 4 COPY  "a   b"
TABA  +N=1  +M=1  ~+N,+Mt

;; Prints N spaces, and then more until the column is a multiple of M.
;;> "ab"  COPY TABR 1, 4 COPY  "a   b"
TABR  +N=1  +M=1  ~+N,+M@t

;; Spreads its clauses over a field of N columns, widened by M at a time if they need it, with at
;; least L copies of W in each gap. A lone clause goes to the right.
;;
;; A break in a `{ ... }` clause empties that clause. A break in a `[ ... ]` clause drops it and all
;; later ones. The first clause may be `OVER P, O { ... }`, whose text is printed first, but only if
;; the field would leave fewer than P of a line's O columns free. A break there drops every clause.
;;> "ab"  JUST 5, '.' { [ COPY ] [ COPY ] }  "a...b"
;;> "ab"  JUST { OVER 0, 1 { TERP } [ COPY 2 ] }  "\nab"
JUST  %N=0  %M=1  %L=0  $W=' '  {#JUST...}  ~%N,%M,%L,$W<...~>
JUST  %N=0  %M=1  %L=0  ?V      {#JUST...}  ~%N,%M,%L,v<~:*...~>

;; Like `JUST`, with a gap after the last clause as well.
;;> "ab"  JUSTL 4, '.' { [ COPY 2 ] }  "ab.."
JUSTL  %N=0  %M=1  %L=0  $W=' '  {#JUST...}  ~%N,%M,%L,$W@<...~>
JUSTL  %N=0  %M=1  %L=0  ?V      {#JUST...}  ~%N,%M,%L,v@<~:*...~>

;; Like `JUST`, with a gap before the first clause as well.
;;> "ab"  JUSTR 4, '.' { [ COPY ] [ COPY ] }  ".a.b"
JUSTR  %N=0  %M=1  %L=0  $W=' '  {#JUST...}  ~%N,%M,%L,$W:<...~>
JUSTR  %N=0  %M=1  %L=0  ?V      {#JUST...}  ~%N,%M,%L,v:<~:*...~>

;; Like `JUST`, with a gap at each edge as well.
;;> "ab"  JUSTC 4, '.' { [ COPY 2 ] }  ".ab."
JUSTC  %N=0  %M=1  %L=0  $W=' '  {#JUST...}  ~%N,%M,%L,$W:@<...~>
JUSTC  %N=0  %M=1  %L=0  ?V      {#JUST...}  ~%N,%M,%L,v:@<~:*...~>

#JUST  @FIRST  OVER  %P=0  %O=72  {...}  ...~%P,%O:;
#JUST  @FIRST  OVER  %P=0  %O=72  [...]  ...~%P,%O:;
#JUST  @LAST  {...}  ~<...~>
#JUST  @LAST  [...]  ...
#JUST         {...}  ~<...~>~;
#JUST         [...]  ...~;

;; Turns what the group prints into lower case.
;;> "Ab"  LOWER [ COPY 2 ]  "ab"
LOWER  [...]  ~(...~)

;; Turns what the group prints into upper case.
;;> "Ab"  UPPER [ COPY 2 ]  "AB"
UPPER  [...]  ~:@(...~)

;; Capitalises each word that the group prints or, with `1`, only the first. The other letters
;; become lower case.
;;> "oNE tWO"  TITLE [ COPY $R ]  "One Two"
;;> "oNE tWO"  TITLE 1 [ COPY $R ]  "One two"
TITLE     [...]  ~:(...~)
TITLE  1  [...]  ~@(...~)

;;; Input

; A reader consumes one argument. INIT has only the empty tape itself, so it steps back onto that.
#CONSUME  @INIT  ~:*
#CONSUME  ``

;; Reads one character of input and prints it. Like every reader, it moves the pointer forward by
;; one, except in `INIT`, and crashes at the end of the tape. The end of input ends the program.
;;> "."  READC  "x"  "xy"
READC  `#CONSUME`~/read-char/

;; Like `READC`, but prints nothing at the end of input, or if nothing is typed on a terminal.
;;> "."  READH PRINC '!'  "!"
READH  `#CONSUME`~/read-char-no-hang/

;; Reads a line of input and prints it, line ending included.
;;> "."  READL  "one\n"  "one\ntwo\n"
READL  `#CONSUME`~/read-line/

;; Reads as much input as makes one Lisp object, and prints it. Nothing is evaluated.
;;> "."  READ  "(a b)"  "(a b) c"
READ  `#CONSUME`~/read/

;; Like `READ`, but leaves the white space that ends the object for the next reader.
;;> ".."  READW READC  "ab "  "ab c"
READW  `#CONSUME`~/read-preserving-whitespace/
