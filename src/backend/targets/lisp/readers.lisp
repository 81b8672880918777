;;; Input. ~/name/ calls these in place of the standard functions, and each prints what it reads.

(shadow '(#:read-char #:read-char-no-hang #:read-line))

(defvar *byte-ahead* nil "A byte that ended a malformed character, and starts the next.")
(defvar *unread* nil "A character that READ has printed and put back.")

(defun decode-character ()
  "The next character of UTF-8 input, U+FFFD if it is malformed, or NIL at the end."
  (let ((code (or (shiftf *byte-ahead* nil) (read-byte *input* nil))))
    (cond ((null code) nil)
          ((< code #x80) (code-char code))
          ((not (<= #xC2 code #xF4)) (code-char #xFFFD))
          (t (loop with more = (cond ((< code #xE0) 1) ((< code #xF0) 2) (t 3))
                   for low = (case code (#xE0 #xA0) (#xF0 #x90) (t #x80)) then #x80
                   for high = (case code (#xED #x9F) (#xF4 #x8F) (t #xBF)) then #xBF
                   for bits = (ldb (byte (- 6 more) 0) code) then (+ (* bits 64) (- byte #x80))
                   for left downfrom more
                   for byte = (and (plusp left) (read-byte *input* nil))
                   when (zerop left) return (code-char bits)
                   unless (and byte (<= low byte high))
                     return (progn (setq *byte-ahead* byte) (code-char #xFFFD)))))))

(defun echo (stream)
  "Reads a character, or NIL at the end, and prints it unless it has been printed."
  (assert (eq stream *next-tape*) () "Nothing can be read inside a case conversion or a field.")
  (or (shiftf *unread* nil)
      (let ((character (decode-character)))
        (and character (write-char character stream)))))

(defun read-char (stream &rest ignored)
  (declare (ignore ignored))
  (or (echo stream) (error "The input has ended.")))

(defun read-char-no-hang (stream &rest ignored)
  (declare (ignore ignored))
  (unless (and (eq stream *next-tape*) (not *unread*) (not *byte-ahead*) (idle-terminal-p))
    (echo stream)))

(defun read-line (stream &rest ignored)
  (declare (ignore ignored))
  ;; As on CLISP's echo streams, what was put back is printed again: a newline, by the next reader.
  (cond ((and (eql *unread* #\Newline) (eq stream *next-tape*))
         (setq *byte-ahead* (char-code (shiftf *unread* nil))))
        (t (when *unread* (write-char *unread* stream))
           (loop for character = (read-char stream) then (echo stream)
                 until (member character '(nil #\Newline))))))
