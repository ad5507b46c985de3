10 CALL
     INT VAR n :: 1;
     INT PROC next: n INCR 1; n END PROC next;
     PROC show (INT CONST a, b, c): put (a); put (b); put (c) END PROC show;
     PROC both (INT VAR a, b): a INCR 1; b := b * 10 END PROC both;
     put (n + next * n); show (n, next, n); put (max (n, bumped)); both (n, n); put (n);
     ROW 60 INT VAR r; r (n) := next; put (r (50)).
     bumped: n INCR 1; 0
20 END
