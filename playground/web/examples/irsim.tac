FUNCTION double :
PARAM v1
t1 := v1 * #2
RETURN t1
FUNCTION main :
READ v2
ARG v2
t2 := CALL double
WRITE t2
RETURN #0
