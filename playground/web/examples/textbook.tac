# The textbook's forms. This prints nothing, so Run shows its final variables.
# Under Input, give it a start value such as n=10.
    a = 0
    b = 1
L1: ifFalse n > 0 goto L2
    t1 = a + b
    a = b
    b = t1
    n = n - 1
    goto L1
L2: halt
