10 FILES "f"
20 CALL
      INT PROC fib (INT CONST n): IF n < 2 THEN LEAVE fib WITH n FI; sum.
      sum: fib (n - 1) + fib (n - 2) END PROC fib;
      PROC swap (INT VAR a, b): INT CONST c :: a; a := b; b := c ENDPROC swap;
      INT VAR x :: fib (5), y :: 1; swap (x, y); put (x); put (file (1), y) (* both *)
30 END
