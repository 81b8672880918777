;;; Reads calls of the form (control argument...) from standard input. For each it prints one line:
;;; the codes of the characters that FORMAT gives, or ERROR.

(setq *print-pretty* nil
      *read-default-float-format* 'double-float)

(loop for call = (read *standard-input* nil)
      while call
      do (format t "~:[ERROR~;~:*~{~d~^ ~}~]~%"
                 (ignore-errors (cons 0 (map 'list #'char-code (apply #'format nil call))))))
