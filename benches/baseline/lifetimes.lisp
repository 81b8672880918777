;;; clisp lifetimes.lisp FILE LIFETIMES
;;; Applies the control string in FILE to its own output, and discards what would be shown.

(destructuring-bind (path lifetimes) ext:*args*
  (let ((program (with-open-file (file path)
                   (coerce (loop for char = (read-char file nil) while char collect char) 'string)))
        (tape nil))
    (dotimes (lifetime (parse-integer lifetimes))
      (setq tape (coerce (format nil program tape) 'list)))))
