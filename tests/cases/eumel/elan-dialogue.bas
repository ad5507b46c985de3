10 CALL
     INT VAR a, x, y; REAL VAR r; TEXT VAR t :: "old";
     REP get (a) UNTIL last conversion ok PER; get (r); put (real (a) * r); line;
     editget (t); put line (t); editget (t); put line (t);
     IF yes ("Weiter") THEN put line ("ja") FI;
     get secret line (t); put line (t);
     page; cursor (10, 5); out ("ab"3""); get cursor (x, y); put (x); put (y)
20 END
