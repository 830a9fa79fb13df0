// Names that are words of three-address code, and one that hides a procedure.
program goto {
  var write, halt, true, call : integer;
  procedure proc(endproc : in integer) {
    var proc : integer;
    proc = endproc + write;
    println(proc);
  };
  write = 1; halt = write + 1; true = halt; call = true;
  proc(call);
}
