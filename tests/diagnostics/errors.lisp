(defun f (n)
  (if (= n 0) 1 (* n (f (- n 1))))
(princ (f 3))
----
(defun f (n) (if n (+ 1 (< n 2)) (g n)))
(f 1 2)
(princ (+ never 1.5))
(dotimes (i 3) (princ i))
(loop while t do (setq x (+ 1 (return))))
----
(princ (— 1 2)) (princ (– 3
----
(princ (+ 1 2)))
----
(defun even (n) (= (mod n 2) 0))
(if (even 2) (princ (even 0)))
