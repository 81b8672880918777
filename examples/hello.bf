A greeting for the Brainfuck interpreter

Two nested loops fill four cells with 72 and 108 and 36 and 12
+++[>++++[>++++++>+++++++++>+++>+<<<<-]<-]

>>.                                 H
>-------.+++++++..+++.              ello
>++++++++.------------.             comma and space
<++++++++.--------.+++.------.      worl
--------.                           d
>+.                                 exclamation mark
>--.                                newline
