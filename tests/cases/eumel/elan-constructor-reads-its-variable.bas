10 CALL
     LET PAIR = STRUCT (INT a, b), ROWS = STRUCT (ROW 2 INT a, b);
     PAIR VAR p :: PAIR: (1, 2); p := PAIR: (p.b, p.a); put (p.a); put (p.b);
     ROW 2 INT VAR r :: [1, 2]; r := [r (2), r (1)]; put (r (1)); put (r (2));
     ROWS VAR s :: ROWS: ([1, 2], [3, 4]); s := ROWS: (s.b, s.a); put (s.a (1)); put (s.b (2))
20 END
