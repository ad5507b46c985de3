10 CALL
     PACKET stacks DEFINES STACK, push, pop, empty, new stack, pushes:
       LET most = 20;
       TYPE STACK = STRUCT (INT top, ROW most TEXT items);
       INT VAR count :: 100;
       STACK PROC new stack: STACK VAR s; s.top := 0; s END PROC new stack;
       BOOL PROC empty (STACK CONST s): s.top = 0 END PROC empty;
       INT PROC pushes: count END PROC pushes;
       PROC push (STACK VAR s, TEXT CONST t): s.top INCR 1; s.items (s.top) := t; note END PROC push;
       TEXT PROC pop (STACK VAR s): s.top DECR 1; s.items (s.top + 1) END PROC pop.
     note: count INCR 1
     END PACKET stacks;
     STACK VAR a :: new stack, b :: new stack;
     INT CONST count :: 7;
     push (a, "x"); push (a, "y"); b := a; push (b, "z");
     WHILE NOT empty (b) REP push (a, pop (b)) PER;
     REP out (pop (a)) UNTIL empty (a) PER;
     put (" " + text (pushes)); put (count)
20 END
