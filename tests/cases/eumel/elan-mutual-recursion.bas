10 CALL
     TEXT CONST source :: "2*(3+4)-10/(1+1)*3"; INT VAR at :: 1;
     BOOL PROC takes (TEXT CONST t): IF (source SUB at) = t THEN at INCR 1; TRUE ELSE FALSE FI END PROC takes;
     INT PROC sum:
       INT VAR value :: product;
       REP IF takes ("+") THEN value INCR product ELIF takes ("-") THEN value := value - product
           ELSE LEAVE sum WITH value FI PER
     END PROC sum;
     INT PROC product:
       INT CONST left :: factor;
       IF takes ("*") THEN left * product ELIF takes ("/") THEN left DIV factor * rest ELSE left FI.
     rest: IF takes ("*") THEN product ELSE 1 FI
     END PROC product;
     INT PROC factor:
       INT VAR n :: 0;
       IF takes ("(") THEN n := sum; at INCR 1 ELSE digits FI; n.
     digits: WHILE pos ("0123456789", source SUB at) > 0 REP n := 10 * n + int (source SUB at); at INCR 1 PER
     END PROC factor;
     INT PROC ackermann (INT CONST m, n):
       IF m = 0 THEN n + 1 ELIF n = 0 THEN ackermann (m - 1, 1) ELSE ackermann (m - 1, ackermann (m, n - 1)) FI
     END PROC ackermann;
     PROC hanoi (INT CONST n, TEXT VAR from, via, to):
       IF n > 0 THEN hanoi (n - 1, from, to, via); to CAT (from SUB LENGTH from);
         delete char (from, LENGTH from); hanoi (n - 1, via, from, to) FI
     END PROC hanoi;
     TEXT VAR a :: "4321", b :: "", c :: ""; hanoi (4, a, b, c);
     put (sum); put (ackermann (2, 3)); put (a + "|" + b + "|" + c)
20 END
