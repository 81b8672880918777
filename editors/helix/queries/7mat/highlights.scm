; Of two patterns that fit, Helix takes the later.
(comment) @comment
(string) @string
(number) @constant.numeric
(operator) @operator
[(parenthesis) (bracket)] @punctuation.bracket
(name) @variable
((name) @function . (parenthesis))
((name) @type.builtin (#match? @type.builtin "^(Int[0-9]*(_[0-9]+)?|Str(_[0-9]+)?|Map)$"))
((name) @constant.builtin (#match? @constant.builtin "^(TRUE|FALSE)$"))
((name) @keyword (#match? @keyword "^(func|struct|enum|const|import|test|ref|in)$"))
((name) @keyword.control (#match? @keyword.control "^(if|else|match|while|for|break|continue|return|print)$"))
