10 CALL
     PROC inner (INT CONST n): ROW 3 INT VAR r; r (n) := 1; put ("stored") END PROC inner;
     PROC middle (INT CONST n): enable stop; inner (n); put ("back") END PROC middle;
     PROC report: IF is error THEN put (error code); put (error message); clear error FI; line END PROC report;
     PROC catcher (INT CONST n): disable stop; middle (n); report END PROC catcher;
     PROC goes on: errorstop (42, "first"); errorstop ("second"); put ("on") END PROC goes on;
     catcher (2); catcher (4); catcher (0);
     disable stop;
     INT VAR i :: max int; i INCR 1; report;
     i := 1 DIV (i - i); report;
     REAL VAR x :: max real; x := x * 10.0; report;
     goes on; report;
     FILE VAR f :: sequential file (input, "none"); report;
     errorstop ("late"); put error; put ("still");
     enable stop;
     put ("never")
20 END
