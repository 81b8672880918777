;;; Reads calls of the form (control argument...) from standard input, and compiles each with
;;; FORMATTER. Prints a line for each: the nanoseconds that it takes, a space, and its output.

(setq *print-pretty* nil
      *read-default-float-format* 'double-float)
(declaim (optimize (speed 3) (safety 0) (debug 0))
         (sb-ext:muffle-conditions sb-ext:compiler-note))

(defconstant +batches+ 100)
(defconstant +calls+ 2000)

(defun compile-call (control arguments)
  "A function that gives the call's output as a new string. It keeps one stream for every call."
  (let ((formatter (compile nil (second (macroexpand `(formatter ,control)))))
        (stream (make-string-output-stream)))
    (lambda ()
      (apply formatter stream arguments)
      (get-output-stream-string stream))))

(defun batch-nanoseconds (call)
  (let ((start (get-internal-run-time)))
    (dotimes (turn +calls+) (funcall call))
    (/ (* 1d9 (- (get-internal-run-time) start)) internal-time-units-per-second +calls+)))

(loop for (control . arguments) = (read *standard-input* nil)
      while control
      do (let ((call (compile-call control arguments)))
           (format t "~f ~a~%"
                   (loop repeat +batches+ minimize (batch-nanoseconds call))
                   (funcall call))))
