;;; emacs.el --- Work on Main.pi through Eglot  -*- lexical-binding: t -*-
;; run_editor.py checks the file that this saves.

(defun wait-for (what done-p)
  (let ((deadline (+ (float-time) 30)))
    (while (not (funcall done-p))
      (when (> (float-time) deadline) (error "Timed out waiting for %s" what))
      (accept-process-output nil 0.01))))

(defun wait-for-diagnostics (count)
  ;; Batch mode runs no idle timers, which would do these two.
  (eglot--signal-textDocument/didChange)
  (flymake-start)
  (wait-for "diagnostics" (lambda () (= (length (flymake-diagnostics)) count))))

(find-file "Main.pi")
(run-hooks 'post-command-hook)
(wait-for "the server" #'eglot-current-server)
(wait-for-diagnostics 1)

(search-forward "PRINT")
(let (shown)
  (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
  (wait-for "the hover" (lambda () shown))
  (cl-assert (string-match-p "goal: Nat" shown)))

(cl-letf (((symbol-function 'completing-read) (lambda (&rest _) "Split n"))
          (last-nonmenu-event ?a)) ; as from the keyboard, so that no menu pops up
  (call-interactively #'eglot-code-actions))
(wait-for-diagnostics 2)
(goto-char (point-min))
(while (search-forward "PRINTME" nil t) (replace-match "n" t))
(wait-for-diagnostics 0)

(search-forward "plus")
(delete-char -1)
(cl-assert (member "plus" (all-completions "plu" (nth 2 (eglot-completion-at-point)))))
(insert "s")
(save-buffer)

(let ((server (eglot-current-server)))
  (xref-find-definitions "plus")
  (cl-assert (and (equal (buffer-name) "Nat.pi") (looking-at "plus :")))
  (eglot-shutdown server))
