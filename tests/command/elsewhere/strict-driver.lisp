;;; A driver that is as strict as the language's own, and leaves CLISP's readers alone.
;;; The program is one argument, a stray backslash is an error, and no line ending is dropped.
;;;
;;;   clisp -q -norc -E UTF-8 strict-driver.lisp PROGRAM

(defun read-escape (file)
  (let ((letter (read-char file)))
    (code-char
     (if (char= letter #\x)
         (parse-integer (coerce (list (read-char file) (read-char file)) 'string) :radix 16)
         (+ 7 (or (position letter "abtnvfr") (error "\\~c is no escape" letter)))))))

(defun decode (text)
  (with-input-from-string (file text)
    (with-output-to-string (control)
      (loop for next = (read-char file nil)
            while next
            do (write-char (case (char-code next)
                             (#x0D (error "a raw return"))
                             (#x5C (read-escape file))
                             (#x21A1 #\Page)
                             (t next))
                           control)))))

(let ((control (decode (first ext:*args*)))
      (output (ext:make-stream :output))
      (tape ""))
  (loop repeat 100000
        while (setq tape (ignore-errors
                          (with-output-to-string (next)
                            (format (make-echo-stream *standard-input* next)
                                    control
                                    (coerce tape 'list)))))
        do (write-string tape output :start (1+ (or (position #\Page tape :from-end t) -1))))
  (finish-output output))
