10 FILES "data"
20 WRITE: 1,"one",2
30 CALL
     PROC add (FILE VAR f): put (f, 3.5) END PROC add;
     add (file (1));
     FILE VAR f :: sequential file (input, "data"); TEXT VAR t;
     WHILE NOT eof (f) REP get line (f, t); put (t) PER;
     output (f); put line (f, "four")
40 READ: 1,a$
50 DISP a$
60 END
