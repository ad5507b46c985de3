10 DCL SINGLE
20 DIM m(2,2), day(3)
30 page=5
40 a$="ab"
50 CALL
     PROC fill (ROW 2 ROW 2 INT VAR r): r (1) (2) := 7; r [2] [1] := page END PROC fill;
     PROC double (TEXT VAR t): t CAT t END PROC double;
     fill (m); day (2) := m (2) (1) + 1
60 DISP m(1,2);m(2,1);day(2)
70 CALL double (a dollar); put (a dollar); line
80 IF LEN(a$)<8 THEN 70
90 END
