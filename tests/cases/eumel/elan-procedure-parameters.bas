10 CALL
     REAL PROC integral (REAL PROC (REAL CONST) f, REAL CONST from, to):
       REAL VAR sum :: 0.0; INT VAR i;
       FOR i FROM 1 UPTO 1 000 REP sum INCR f (from + (real (i) - 0.5) * width) PER;
       sum * width.
     width: (to - from) / 1000.0
     END PROC integral;
     REAL PROC square (REAL CONST x): x * x END PROC square;
     PROC twice (PROC action): action; action END PROC twice;
     PROC four times (PROC action): twice (PROC action); twice (PROC action) END PROC four times;
     PROC star: out ("*") END PROC star;
     PROC each (ROW 3 INT VAR r, PROC (INT VAR) change): change (r (1)); change (r (3)) END PROC each;
     PROC double (INT VAR n): n := 2 * n END PROC double;
     put (text (integral (REAL PROC (REAL CONST) square, 0.0, 3.0), 6, 3));
     put (text (integral (REAL PROC (REAL CONST) sin, 0.0, pi), 6, 3));
     put (text (integral (sqrt, 0.0, 4.0), 6, 3));
     four times (PROC star); twice (PROC line);
     ROW 3 INT VAR r :: [1, 2, 3]; each (r, PROC (INT VAR) double); put (r (1) + r (2) + r (3))
20 END
