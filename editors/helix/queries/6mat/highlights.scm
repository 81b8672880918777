; Of two patterns that fit, Helix takes the later.
(comment) @comment
(string) @string
(character) @constant.character
(raw) @string.special
(number) @constant.numeric
(variable) @variable.builtin
(parameter) @variable.parameter
(bracket) @punctuation.bracket
(name) @function
((name) @function.builtin (#match? @function.builtin "^[A-Z]+!?$"))
((name) @keyword (#match? @keyword "(?i)^(INIT|DO|LOOP|DEFINE|EACH|IN|INCLUDE|DEFAULT)$"))
((name) @constant.builtin (#match? @constant.builtin "(?i)^NIL$"))
