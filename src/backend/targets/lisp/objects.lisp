;;; Lisp objects. The Lisp's own reader finds their extent, and interprets nothing.

(shadow '(#:read #:read-preserving-whitespace))
(use-package #+clisp :gray #+sbcl :sb-gray)

(defclass echoing (fundamental-character-input-stream)
  ((target :initarg :target :reader target)))

(defmethod stream-read-char ((input echoing))
  (or (echo (target input)) :eof))

(defmethod stream-unread-char ((input echoing) character)
  (setq *unread* character)
  nil)

(defmethod stream-read-char-no-hang ((input echoing))
  (shiftf *unread* nil))

(defun read-preserving-whitespace (stream &rest ignored)
  (declare (ignore ignored))
  (let ((*read-suppress* t) (*read-eval* nil))
    (cl:read-preserving-whitespace (make-instance 'echoing :target stream))))

;; SBCL's own READ would look past a closing bracket, and so wait for more than the object.
(defun read (stream &rest ignored)
  (declare (ignore ignored))
  (read-preserving-whitespace stream)
  (when (and *unread* (member (char-code *unread*) '(9 10 12 13 32 160)))
    (setq *unread* nil)))
