; How many steps 27 takes to reach 1.
(defun steps (n)
  (let ((count 0))
    (loop while (/= n 1) do
      (setq n (if (= (mod n 2) 0) (/ n 2) (+ (* 3 n) 1)))
      (setq count (+ count 1)))
    count))

(princ "steps: ")
(princ (steps 27))
