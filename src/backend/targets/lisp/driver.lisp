;;; A 5MAT program is one FORMAT string, applied to its own output until FORMAT signals an error.
;;; Each application is a lifetime, and what it prints is the next tape. Whatever follows a tape's
;;; last form feed is output. The string is at the end of this file.
;;;
;;;   clisp FILE [--max-lifetimes N] [--whole-tape]
;;;   sbcl --script FILE [--max-lifetimes N] [--whole-tape]

(in-package :cl-user)

;;; What the standard leaves to each Lisp

(defun leave (status)
  #+clisp (ext:quit status)
  #+sbcl (sb-ext:exit :code status :abort t)
  #-(or clisp sbcl) (funcall (or (find-symbol "QUIT") 'error) status))

#-(or clisp sbcl)
(progn (format *error-output* "This program needs the FORMAT of GNU CLISP or SBCL.~%")
       (leave 1))

(defun open-output (descriptor)
  #+clisp (ext:make-stream descriptor :direction :output :buffered t
                                      :external-format charset:utf-8)
  #+sbcl (sb-sys:make-fd-stream descriptor :output t :external-format :utf-8))

(defvar *output* (open-output 1))

;; A closed pipe is a normal end, so SIGPIPE is ignored. SBCL does that for itself.
#+(and clisp ffi unix)
(progn (ffi:def-call-out set-signal (:name "signal") (:library :default) (:language :stdc)
         (:arguments (number ffi:int) (action ffi:long)))
       (set-signal 13 1))

;; Input is read as bytes, since CLISP would turn a return into a newline.
(defvar *input*
  #+clisp (ext:make-stream 0 :direction :input :element-type '(unsigned-byte 8) :buffered nil)
  #+sbcl (sb-sys:make-fd-stream 0 :input t :element-type '(unsigned-byte 8)))

(defun idle-terminal-p ()
  #+clisp (and (member :fchr (posix:file-stat-mode (posix:file-stat 0)))
               (ext:read-byte-will-hang-p *input*))
  #+sbcl (and (interactive-stream-p *input*) (not (listen *input*))))

(defun command-line ()
  #+clisp ext:*args*
  #+sbcl (rest sb-ext:*posix-argv*))

(defun stop (status message)
  (let ((errors (open-output 2)))
    (write-line message errors)
    (finish-output errors)
    (leave status)))

;;; SBCL's FORMAT orders no characters in ~^, and does not stop ~* at the ends of the list.

#+sbcl (sb-ext:unlock-package :sb-format)

#+sbcl
(defun replace-directive (character function)
  "FUNCTION gets the directive, the list, its unread part and the parameters. It returns that part."
  (setf (svref sb-format::*format-directive-interpreters* (char-code character))
        (lambda (stream directive following all unread)
          (declare (ignore stream))
          (let ((parameters (loop for (nil . parameter) in (sb-format::directive-params directive)
                                  collect (case parameter
                                            (:arg (if unread (pop unread) (error "No argument.")))
                                            (:remaining (length unread))
                                            (t parameter)))))
            (values following (apply function directive all unread parameters))))))

#+sbcl (defun colon-p (directive) (logbitp 8 (sb-format::directive-bits directive)))
#+sbcl (defun at-sign-p (directive) (logbitp 7 (sb-format::directive-bits directive)))

#+sbcl
(defun escape (directive all unread &optional low middle high)
  (declare (ignore all))
  (let ((outer (colon-p directive)))
    (if (cond ((characterp high)
               (and (characterp low) (characterp middle) (char<= low middle high)))
              (high (and (integerp low) (integerp middle) (integerp high) (<= low middle high)))
              (middle (eql low middle))
              (low (eql low 0))
              (t (null (if outer sb-format::*outside-args* unread))))
        (throw (if outer 'sb-format::up-up-and-out 'sb-format::up-and-out) unread)
        unread)))

#+sbcl
(defun move (directive all unread &optional count)
  (cond ((at-sign-p directive) (nthcdr (or count 0) all))
        ((colon-p directive)
         (let ((passed (loop for rest on all until (eq rest unread) count t)))
           (nthcdr (max 0 (- passed (or count 1))) all)))
        (t (nthcdr (or count 1) unread))))

#+sbcl
(defun remember (name key)
  "Spares FORMAT from parsing the same part of the string in every lifetime."
  (let ((known (make-hash-table :test 'eq)))
    (sb-int:encapsulate name 'remember
                        (lambda (parse part)
                          (values-list (or (gethash (funcall key part) known)
                                           (setf (gethash (funcall key part) known)
                                                 (multiple-value-list (funcall parse part)))))))))

#+sbcl
(unless (ignore-errors
         (replace-directive #\^ #'escape)
         (replace-directive #\* #'move)
         (remember 'sb-format::tokenize-control-string #'identity)
         (remember 'sb-format::parse-conditional-directive #'first)
         (remember 'sb-format::parse-format-justification #'first)
         (equal (format nil (copy-seq "~9*~:*~c~9:*~c~@*~'a,v,'c^!") #\b #\z) "zb"))
  (stop 1 "This SBCL's FORMAT could not be adapted to the program. GNU CLISP will run it."))

;;; Lifetimes

(defvar *next-tape* nil "The stream that this lifetime prints to.")

(defun lifetime (program tape)
  "The tape that follows TAPE, or NIL if PROGRAM crashes."
  (ignore-errors
   (with-output-to-string (*next-tape*)
     (let ((*print-pretty* nil))
       (format *next-tape* program (coerce tape 'list))))))

(defun show (tape start)
  (when (< start (length tape))
    (handler-case (progn (write-string tape *output* :start start)
                         (finish-output *output*))
      (error (trouble)
        (if #+clisp (and (typep trouble 'ext:os-error) (eq (ext:os-error-code trouble) :epipe))
            #+sbcl (typep trouble 'sb-int:broken-pipe)
            (leave 0)
            (stop 1 "The output could not be written."))))))

(defun text (pieces)
  "Joins strings and character codes, which keep this file in ASCII."
  (with-output-to-string (text)
    (dolist (piece pieces)
      (princ (if (integerp piece) (code-char piece) piece) text))))

(defun report-failure (tape failures)
  "Stops if TAPE opens as one of FAILURES does. A text of the program's may follow, up to END."
  (loop for (pieces line end) in failures
        for opening = (text pieces)
        for start = (length opening)
        when (and (<= start (length tape)) (string= opening tape :end2 start))
          do (let ((end (if end (position (code-char end) tape :start start) start)))
               (stop 1 (concatenate 'string (text line) (subseq tape start end))))))

(defun options ()
  "The most lifetimes to run, or NIL, and whether to show whole tapes."
  (loop with words = (command-line) and limit and whole
        for word = (pop words)
        while word
        unless (cond ((string= word "--whole-tape") (setq whole t))
                     ((string= word "--max-lifetimes")
                      (typep (setq limit (ignore-errors (parse-integer (pop words))))
                             'unsigned-byte)))
          do (stop 2 "The options are --max-lifetimes N and --whole-tape.")
        finally (return (values limit whole))))

(defun run (program &optional failures)
  (multiple-value-bind (limit whole) (options)
    (loop for count from 0
          for tape = "" then next
          for next = (and (not (eql count limit))
                          (or (lifetime program tape) (report-failure tape failures)))
          while next
          do (show next (if whole 0 (1+ (or (position #\Page next :from-end t) -1))))))
  (leave 0))
