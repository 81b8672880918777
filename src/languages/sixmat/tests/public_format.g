; Every instruction of 6MAT, in the format that the Python assembler reads: no defaults, guards,
; bounds or named clause helpers. It replaces all of instructions.g, and must mean the same.

; Outer blocks and loops
INIT  {...}  ~:*~:[~1@{...~:}~;~]
DO  {...}  ~:*~1{...~}
BUFFER  {...}  ~<...~>
LOOP  {...}      ~@{...~}
LOOP  +N  {...}  ~+N@{...~}

; Breaks
BREAK  ~0^
BRFF  `BREQ $V, '\f'`
BRZR  ~^
BRNZ  ~1,1,#^
BRNR  +N  ~#,+N^
BREQ  %N  %M  ~%N,%M^
BREQ  $V  $V  ~v,v^
BREQ  $V  'C  ~v,'C^
BREQ  'C  $V  ~'C,v^
BREQ  'C  'K  ~'C,'K^
BRLE  %N  %M  ~%N,%M,%M^
BRLE  $V  $V  ~'\x00,v,v^
BRLE  $V  'C  ~v,'C,'C^
BRLE  'C  $V  ~'C,'C,v^
BRLE  'C  'K  ~'C,'C,'K^
BRLT  $R  $R  ``
BRLT  %N  $R  ~%N+1,%N+1,#^
BRLT  %N  %M  ~%N,%M-1,%M-1^
BRLT  $V  $V  `ERR`
BRLT  $V  'C  ~v,'B,'C^
BRLT  'C  $V  ~'C,'D,v^
BRLT  'C  'K  ~'C,'D,'K^
BRGE  $V  $V  `ERR`
BRGE  _I  _J  `BRLE _J, _I`
BRGT  _I  _J  `BRLT _J, _I`
BRNE!  $n  $n  `ERR`
BRNE!  $V  'C  `BRLT $V, 'C'`~:*`BRGT $V, 'C'`
BRNE!  'C  $V  `BRNE! $V, 'C'`
BRNE!  $0  ""  ``
BRNE!  $n  "X  `BRNE! $V, 'X'``BRNE! $n-1, .X`
BRNE!  "X  $n  `BRNE! $n, "X`
BRNE!  ""  ""  ``
BRNE!  ""  "Y  `BREAK`
BRNE!  "X  ""  `BREAK`
BRNE!  "X  "Y  `BRNE! 'X', 'Y'``BRNE! .X, .Y`
BRNE!  _I  _J  `BRLT _I, _J``BRGT _I, _J`
BRINC  %N  %M  %L  ~%N,%M,%L^
BRINC  'C  'K  'R  ~'C,'K,'R^
BRINC  'C  'K  $V  ~'C,'K,v^
BRINC  'C  $V  'R  ~'C,v,'R^
BRINC  'C  $V  $V  ~'C,v,v^
BRINC  $V  'K  'R  ~v,'K,'R^
BRINC  $V  'K  $V  ~v,'K,v^
BRINC  $V  $V  'R  ~v,v,'R^
BRINC  $V  $V  $V  ~v,v,v^

; Conditionals. The steps after a peek wrap round, so that they cancel at the ends of the tape.
#ON  ~#[~@*~:;~*~]
#OFF  ~#@*~#[~:;~#@*~:*~]
IFZR  [...]  ~#[...~]
IFZR  {...}  ~#[~1@{...~:}~]
IFNZ  [...]  ~#[~:;...~]
IFNZ  {...}  ~1@{...~}
IFNR!  +N  {...}  `IFNR! +N [ {...} ]`
IFNR!  $R  [...]  ...
IFNR!  +N  [...]  ~#[`#GAPS +N`...~]
#GAPS  0   ``
#GAPS  +N  ~;`#GAPS +N-1`
IFFF!  _I  {...}  `IFEQ! '\f', _I {...}`
IFEQ!  _I  ?V  {...}  ~1@{`BRNE! _I, $V`~:*~1@{...~:}`#ON`~:}`#OFF`
IFEQ!  _I  _J  {...}  ~1@{`BRNE! _I, _J`...~:}
IFNE!  _I  ?V  {...}  ~1@{`BREQ _I, $V`~:*~1@{...~:}`#ON`~:}`#OFF`
IFNE!  _I  _J  {...}  ~1@{`BREQ _I, _J`...~:}
IFLT!  _I  ?V  {...}  ~1@{`BRGE _I, $V`~:*~1@{...~:}`#ON`~:}`#OFF`
IFLT!  _I  _J  {...}  ~1@{`BRGE _I, _J`...~:}
IFLE!  _I  ?V  {...}  ~1@{`BRGT _I, $V`~:*~1@{...~:}`#ON`~:}`#OFF`
IFLE!  _I  _J  {...}  ~1@{`BRGT _I, _J`...~:}
IFGT!  _I  ?V  {...}  ~1@{`BRLE _I, $V`~:*~1@{...~:}`#ON`~:}`#OFF`
IFGT!  _I  _J  {...}  ~1@{`BRLE _I, _J`...~:}
IFGE!  _I  ?V  {...}  ~1@{`BRLT _I, $V`~:*~1@{...~:}`#ON`~:}`#OFF`
IFGE!  _I  _J  {...}  ~1@{`BRLT _I, _J`...~:}

; Cases. One helper serves all three, by the kind of its key.
CASEV!  {...}  ...
CASES!  {...}  ...
CASER!  [...]  ~#[...~]
CASER!  {...}  ~1@{`CASER! [...]`~:}
#CASE  0  'C  {...}        `IFEQ! $V, 'C' {...}`
#CASE  +N  'C  {...}       ~:*`IFEQ! $V, 'C' {...}`
#CASE  +N  "X  {...}       `#NEED $n``#WHEN "X [ #RETURN $n {...} #ONWARD $n ]`
#CASE  +N  _K  {...}       `#CASE +N, _K [ {...} ]`
#CASE  0  DEFAULT  [...]   ...~:;...
#CASE  0  0  [...]         ...
#CASE  +N  DEFAULT  [...]  ~:;...
#CASE  +N  +M  [...]       ~;...
#NEED  $0  ``
#NEED  $n  `#AHEAD $n-1`~v^`#RETURN $n`
#AHEAD  $n  ~nn*
#RETURN  $n  ~nn:*
#WHEN  ""  [...]  ...
#WHEN  "X  [...]  ~1@{`BRNE! $V, 'X'``#WHEN .X [...]`~:}`#OFF`
#ONWARD  $0  ``
#ONWARD  $n  `#ON``#ONWARD $n-1`

; Crashes
CRASH  ~?
CRZR  ~#[~?~]
CRNZ  ~#[~:;~?~]
CRNR!  +N  `IFNR! +N [ CRASH ]`
CRFF!  _I  `CREQ! '\f', _I`
CREQ!  "X  ?n  `CASES! { "X { CRASH } }`
CREQ!  _I  _J  `IFEQ! _I, _J { CRASH }`
CRNE!  _I  _J  `IFNE! _I, _J { CRASH }`
CRLT!  _I  _J  `IFLT! _I, _J { CRASH }`
CRLE!  _I  _J  `IFLE! _I, _J { CRASH }`
CRGT!  _I  _J  `IFGT! _I, _J { CRASH }`
CRGE!  _I  _J  `IFGE! _I, _J { CRASH }`

; Movement
SKIP      ~*
SKIP  +N  ~+N*
BACK      ~:*
BACK  +N  ~+N:*
GOTO      ~@*
GOTO  -N  ~#*~+N:*
GOTO  +N  ~+N@*
#BEHIND  ~#@*~v^~#@*
SKIPC!  'C       `SKIPC! 'C', 1`
SKIPC!  'C  NIL  `SKIPC! 'C', 1`
SKIPC!  'C  +N   ~+N@{~@{~v,'C^~}~}
BACKC!  'C       `BACKC! 'C', 1`
BACKC!  'C  NIL  `BACKC! 'C', 1`
BACKC!  'C  0    ``
BACKC!  'C  +N   ~+N@{~@{`#BEHIND`~v,'C^~:*~:}~:*~:}
GOTOC!  'C       `GOTOC! 'C', 1`
GOTOC!  'C  NIL  `GOTOC! 'C', 1`
GOTOC!  'C  $R   `ERR`
GOTOC!  'C  -N   ~#*`BACKC! 'C', +N`
GOTOC!  'C  +N   ~@*`SKIPC! 'C', +N`
SKIPF!      `SKIPC! '\f'`
SKIPF!  %N  `SKIPC! '\f', %N`
BACKF!      `BACKC! '\f'`
BACKF!  %N  `BACKC! '\f', %N`
GOTOF!      `GOTOC! '\f'`
GOTOF!  %N  `GOTOC! '\f', %N`
COPYF!      `COPYC! '\f'`
COPYF!  %N  `COPYC! '\f', %N`

; Copying
COPY       `COPY 1`
COPY  NIL  `COPY 1`
COPY  0    ``
COPY  $R   ~@{~c~}
COPY  +N   ~+N-1@{~c~}~c
COPYC!  'C       `COPYC! 'C', 1`
COPYC!  'C  NIL  `COPYC! 'C', 1`
COPYC!  'C  0    ``
COPYC!  'C  $R   ~1@{~@{`BRNE! $V, 'C'`~^"C"~}~:*~v,'C^~:*~@{~c~}~}
COPYC!  'C  +N   ~+N-1@{~@{~c~:*~v,'C^~}~}~@{~v,'C^~:*~c~}
COPYR!  'C       `COPYR! 'C', 1`
COPYR!  'C  NIL  `COPYR! 'C', 1`
COPYR!  'C  0    ``
COPYR!  'C  1    ~@{`#BEHIND`~v,'C^~:*~c~:*~:}
COPYR!  'C  $R   `ERR`
COPYR!  'C  +N   ~+N-1@{`COPYR! 'C'`"C"~:*~:}`COPYR! 'C'`

; Printing
PRINA  "X  "X
PRINA  $R  `ERR`
PRINA  %N  %N
PRINA  $n  `COPY nn`
PRINA  ?n  `COPY nn`~nn:*
PRINA  _I  `PRINC _I`
PRINC  'C  "C"
PRINC  $V  ~c
PRINC  ?V  ~c~:*
PRINN  '\x00'  Null
PRINN  '\b'    Backspace
PRINN  '\t'    Tab
PRINN  '\n'    Newline
PRINN  '\f'    Page
PRINN  '\r'    Return
PRINN  ' '     Space
PRINN  'C      "C"
PRINN  $V      ~:c
PRINN  ?V      ~:c~:*
PRINL  %N  %M  %L  'C  $V   ~%N,%M,%L,'C@a
PRINL  %N  %M  %L  $V  $V   ~%N,%M,%L,v@a
PRINL  %N  %M  %L  NIL  $V  ~%N,%M,%L@a
PRINL  %N  %M  %L  _W  ?V   `PRINL %N, %M, %L, _W, $V`~:*
PRINL  %N  %M  %L  _I       `PRINL %N, %M, %L, NIL, _I`
PRINL  %N  %M  _W  _I       `PRINL %N, %M, NIL, _W, _I`
PRINL  %N  %M  _I           `PRINL %N, %M, NIL, NIL, _I`
PRINL  %N  _W  _I           `PRINL %N, NIL, NIL, _W, _I`
PRINL  %N  _I               `PRINL %N, NIL, NIL, NIL, _I`
PRINL  _W  _I               `PRINL NIL, NIL, NIL, _W, _I`
PRINL  _I                   `PRINL NIL, NIL, NIL, NIL, _I`
PRINR  %N  %M  %L  'C  $V   ~%N,%M,%L,'Ca
PRINR  %N  %M  %L  $V  $V   ~%N,%M,%L,va
PRINR  %N  %M  %L  NIL  $V  ~%N,%M,%La
PRINR  %N  %M  %L  _W  ?V   `PRINR %N, %M, %L, _W, $V`~:*
PRINR  %N  %M  %L  _I       `PRINR %N, %M, %L, NIL, _I`
PRINR  %N  %M  _W  _I       `PRINR %N, %M, NIL, _W, _I`
PRINR  %N  %M  _I           `PRINR %N, %M, NIL, NIL, _I`
PRINR  %N  _W  _I           `PRINR %N, NIL, NIL, _W, _I`
PRINR  %N  _I               `PRINR %N, NIL, NIL, NIL, _I`
PRINR  _W  _I               `PRINR NIL, NIL, NIL, _W, _I`
PRINR  _I                   `PRINR NIL, NIL, NIL, NIL, _I`
PRZRz  _K                  `IFZR [ PRINz _K ]`
PRZRz  _J  _K              `IFZR [ PRINz _J, _K ]`
PRZRz  _I  _J  _K          `IFZR [ PRINz _I, _J, _K ]`
PRZRz  _H  _I  _J  _K      `IFZR [ PRINz _H, _I, _J, _K ]`
PRZRz  _G  _H  _I  _J  _K  `IFZR [ PRINz _G, _H, _I, _J, _K ]`
PRNZz  _K                  `IFNZ [ PRINz _K ]`
PRNZz  _J  _K              `IFNZ [ PRINz _J, _K ]`
PRNZz  _I  _J  _K          `IFNZ [ PRINz _I, _J, _K ]`
PRNZz  _H  _I  _J  _K      `IFNZ [ PRINz _H, _I, _J, _K ]`
PRNZz  _G  _H  _I  _J  _K  `IFNZ [ PRINz _G, _H, _I, _J, _K ]`
PRNRz!  +N  _K                  `IFNR! +N [ PRINz _K ]`
PRNRz!  +N  _J  _K              `IFNR! +N [ PRINz _J, _K ]`
PRNRz!  +N  _I  _J  _K          `IFNR! +N [ PRINz _I, _J, _K ]`
PRNRz!  +N  _H  _I  _J  _K      `IFNR! +N [ PRINz _H, _I, _J, _K ]`
PRNRz!  +N  _G  _H  _I  _J  _K  `IFNR! +N [ PRINz _G, _H, _I, _J, _K ]`
PRFF      ~|
PRFF  +N  ~+N|
TERP      ~%
TERP  +N  ~+N%
FRESH      ~&
FRESH  +N  ~+N&
TILDE      ~~
TILDE  +N  ~+N~

; Layout. Every clause of a field ends with a separator, so a last one breaks and is dropped.
TABA          ~t
TABA  +N      ~+Nt
TABA  +N  +M  ~+N,+Mt
TABR          ~@t
TABR  +N      ~+N@t
TABR  +N  +M  ~+N,+M@t
JUST  %N  %M  %L  'C  {...}   ~%N,%M,%L,'C<...~0^~>
JUST  %N  %M  %L  $V  {...}   ~%N,%M,%L,v<...~0^~>
JUST  %N  %M  %L  ?V  {...}   ~%N,%M,%L,v<~:*...~0^~>
JUST  %N  %M  %L  NIL  {...}  ~%N,%M,%L<...~0^~>
JUST  %N  %M  %L  {...}       `JUST %N, %M, %L, NIL {...}`
JUST  %N  %M  _W  {...}       `JUST %N, %M, NIL, _W {...}`
JUST  %N  %M  {...}           `JUST %N, %M, NIL, NIL {...}`
JUST  %N  _W  {...}           `JUST %N, NIL, NIL, _W {...}`
JUST  %N  {...}               `JUST %N, NIL, NIL, NIL {...}`
JUST  _W  {...}               `JUST NIL, NIL, NIL, _W {...}`
JUST  {...}                   `JUST NIL, NIL, NIL, NIL {...}`
JUSTL  %N  %M  %L  'C  {...}   ~%N,%M,%L,'C@<...~0^~>
JUSTL  %N  %M  %L  $V  {...}   ~%N,%M,%L,v@<...~0^~>
JUSTL  %N  %M  %L  ?V  {...}   ~%N,%M,%L,v@<~:*...~0^~>
JUSTL  %N  %M  %L  NIL  {...}  ~%N,%M,%L@<...~0^~>
JUSTL  %N  %M  %L  {...}       `JUSTL %N, %M, %L, NIL {...}`
JUSTL  %N  %M  _W  {...}       `JUSTL %N, %M, NIL, _W {...}`
JUSTL  %N  %M  {...}           `JUSTL %N, %M, NIL, NIL {...}`
JUSTL  %N  _W  {...}           `JUSTL %N, NIL, NIL, _W {...}`
JUSTL  %N  {...}               `JUSTL %N, NIL, NIL, NIL {...}`
JUSTL  _W  {...}               `JUSTL NIL, NIL, NIL, _W {...}`
JUSTL  {...}                   `JUSTL NIL, NIL, NIL, NIL {...}`
JUSTR  %N  %M  %L  'C  {...}   ~%N,%M,%L,'C:<...~0^~>
JUSTR  %N  %M  %L  $V  {...}   ~%N,%M,%L,v:<...~0^~>
JUSTR  %N  %M  %L  ?V  {...}   ~%N,%M,%L,v:<~:*...~0^~>
JUSTR  %N  %M  %L  NIL  {...}  ~%N,%M,%L:<...~0^~>
JUSTR  %N  %M  %L  {...}       `JUSTR %N, %M, %L, NIL {...}`
JUSTR  %N  %M  _W  {...}       `JUSTR %N, %M, NIL, _W {...}`
JUSTR  %N  %M  {...}           `JUSTR %N, %M, NIL, NIL {...}`
JUSTR  %N  _W  {...}           `JUSTR %N, NIL, NIL, _W {...}`
JUSTR  %N  {...}               `JUSTR %N, NIL, NIL, NIL {...}`
JUSTR  _W  {...}               `JUSTR NIL, NIL, NIL, _W {...}`
JUSTR  {...}                   `JUSTR NIL, NIL, NIL, NIL {...}`
JUSTC  %N  %M  %L  'C  {...}   ~%N,%M,%L,'C:@<...~0^~>
JUSTC  %N  %M  %L  $V  {...}   ~%N,%M,%L,v:@<...~0^~>
JUSTC  %N  %M  %L  ?V  {...}   ~%N,%M,%L,v:@<~:*...~0^~>
JUSTC  %N  %M  %L  NIL  {...}  ~%N,%M,%L:@<...~0^~>
JUSTC  %N  %M  %L  {...}       `JUSTC %N, %M, %L, NIL {...}`
JUSTC  %N  %M  _W  {...}       `JUSTC %N, %M, NIL, _W {...}`
JUSTC  %N  %M  {...}           `JUSTC %N, %M, NIL, NIL {...}`
JUSTC  %N  _W  {...}           `JUSTC %N, NIL, NIL, _W {...}`
JUSTC  %N  {...}               `JUSTC %N, NIL, NIL, NIL {...}`
JUSTC  _W  {...}               `JUSTC NIL, NIL, NIL, _W {...}`
JUSTC  {...}                   `JUSTC NIL, NIL, NIL, NIL {...}`
#JUST  0  OVER  {...}          ...~:;
#JUST  0  OVER  %P  {...}      ...~%P:;
#JUST  0  OVER  %P  %O  {...}  ...~%P,%O:;
#JUST  0  OVER  [...]          ...~:;
#JUST  0  OVER  %P  [...]      ...~%P:;
#JUST  0  OVER  %P  %O  [...]  ...~%P,%O:;
#JUST  +N  {...}               ~<...~>~;
#JUST  +N  [...]               ...~;
LOWER  [...]  ~(...~)
UPPER  [...]  ~:@(...~)
TITLE  [...]     ~:(...~)
TITLE  1  [...]  ~@(...~)

; Input. In INIT the last argument is the empty tape, which a reader steps back onto.
#TAKE  ~#[~:*~:[~:*~;~]~]
READC  `#TAKE`~/read-char/
READH  `#TAKE`~/read-char-no-hang/
READL  `#TAKE`~/read-line/
READ  `#TAKE`~/read/
READW  `#TAKE`~/read-preserving-whitespace/
