;;; Runs 5MAT programs on GNU CLISP's own FORMAT, with the changes that docs/5mat.md lists.
;;;
;;;   clisp -q -norc -E UTF-8 -C lifetimes.lisp JOBS

(defpackage :lifetimes (:use :common-lisp))
(in-package :lifetimes)

;; ~/name/ looks its function up in CL-USER: shadow the five readers there.
(macrolet ((define-reader (name form)
             `(progn (shadow ,name :cl-user)
                     (setf (fdefinition (intern ,name :cl-user))
                           (lambda (stream &rest ignored)
                             (declare (ignore ignored))
                             (let ((*read-suppress* t) (*read-eval* nil)) ,form))))))
  (define-reader "READ" (read stream))
  (define-reader "READ-PRESERVING-WHITESPACE" (read-preserving-whitespace stream))
  (define-reader "READ-LINE" (read-line stream))
  (define-reader "READ-CHAR" (read-char stream))
  (define-reader "READ-CHAR-NO-HANG" (read-char stream nil)))

(defun run (program input lifetimes on-tape)
  "Call ON-TAPE with each finished tape. Return true if the program crashed."
  (let* ((out (make-string-output-stream))
         (echo (make-echo-stream input out))
         (*print-pretty* nil)
         (tape nil))
    (handler-case
        (dotimes (i lifetimes nil)
          (format echo program tape)
          (let ((text (get-output-stream-string out)))
            (setq tape (coerce text 'list))
            (funcall on-tape text))
          (terpri out)                  ; the column restarts at 0
          (get-output-stream-string out))
      (error () t))))

(defvar *fuel* 0)

(defun meter-format ()
  "Make FORMAT throw to :out-of-fuel, so that an endless lifetime ends."
  (let ((interpret (fdefinition 'sys::format-interpret)))
    (ext:without-package-lock ("SYSTEM")
      (setf (fdefinition 'sys::format-interpret)
            (lambda (&rest args)
              (when (zerop (decf *fuel*)) (throw :out-of-fuel :out-of-fuel))
              (apply interpret args))))))

(defun batch (path)
  "Each job is (program-codes input-codes lifetimes); each answer is one line."
  (meter-format)
  (with-open-file (jobs path)
    (loop for (program input lifetimes) = (read jobs nil) while program do
      (let* ((tapes nil)
             (ending (catch :out-of-fuel
                       (setq *fuel* 50000)
                       (run (map 'string #'code-char program)
                            (make-string-input-stream (map 'string #'code-char input))
                            lifetimes
                            (lambda (text)
                              (setq *fuel* (+ 50000 (* 200 (length text))))
                              (push text tapes))))))
        (setq *fuel* -1)
        (princ (case ending ((nil) "alive") ((t) "crash") (t "endless")))
        (dolist (tape (reverse tapes))
          (princ ";")
          (loop for char across tape do (princ (char-code char)) (princ " ")))
        (terpri)))))

(batch (first ext:*args*))
(ext:quit 0)
