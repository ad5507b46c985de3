10 CALL
     PROC sum (INT CONST n, INT VAR result):
       INT VAR part;
       IF n = 0 THEN result := 0 ELSE sum (n - 1, part); result := part + n FI
     END PROC sum;
     LET LIST = ROW 8 INT;
     PROC merge sort (LIST VAR list, INT CONST from, to):
       IF from = to THEN LEAVE merge sort FI;
       LIST VAR halves :: list;
       INT CONST middle :: (from + to) DIV 2;
       merge sort (halves, from, middle); merge sort (halves, middle + 1, to);
       INT VAR i, left :: from, right :: middle + 1;
       FOR i FROM from UPTO to REP
         IF right > to COR left <= middle CAND halves (left) < halves (right)
           THEN list (i) := halves (left); left INCR 1
           ELSE list (i) := halves (right); right INCR 1
         FI
       PER
     END PROC merge sort;
     LET TRIPLE = ROW 3 INT;
     TRIPLE PROC turned (TRIPLE CONST t, INT CONST n):
       IF n = 0 THEN t ELSE turned (TRIPLE: (t (2), t (3), t (1)), n - 1) FI
     END PROC turned;
     INT VAR s; sum (100, s); put (s);
     LIST VAR l :: [5, 2, 8, 1, 9, 3, 7, 4]; merge sort (l, 1, 8);
     FOR s FROM 1 UPTO 8 REP out (text (l (s))) PER;
     put (" " + text (turned ([7, 8, 9], 4) (1)))
20 END
